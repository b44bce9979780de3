package io.dyad.internal.solve;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A solution of AX = B, corrected from residuals in doubled precision until each column is right to its last bits. */
final class Refinement {
    private final Compute compute;
    private final Dense a;
    private final Dense b;
    private final Iterate[] sides;

    /**
     * Solves and refines.
     *
     * @param scaling what made A of the caller's matrix, so that errors are judged in the caller's units
     * @param solver gives a new matrix that roughly solves for the sides that it is given
     * @param contraction bounds the solver's relative error; 1 if that is unknown
     */
    Refinement(Compute compute, Dense a, Dense b, Scaling scaling, UnaryOperator<Dense> solver, double contraction) {
        this.compute = compute;
        this.a = a;
        this.b = b;
        int largest = IntStream.range(0, a.columns).map(scaling::column).max().orElse(0);
        double[] units = new double[a.columns];
        Arrays.setAll(units, j -> Math.scalb(1.0, scaling.column(j) - largest));
        Dense first = solver.apply(b);
        sides = new Iterate[b.columns];
        Arrays.setAll(sides, side -> new Iterate(first.column(side), units, contraction));
        int[] open = IntStream.range(0, b.columns).toArray();
        for (boolean hasTails = false; open.length > 0; hasTails = true) {
            Dense corrections = solver.apply(residual(open, hasTails));
            for (int k = 0; k < open.length; k++) {
                sides[open[k]].correct(corrections.column(k));
            }
            open = Arrays.stream(open).filter(side -> !sides[side].isDone()).toArray();
        }
    }

    Dense x() {
        return Dense.of(a.columns, sides.length, (j, side) -> sides[side].head[j] + 0.0);
    }

    /** Bounds the relative error of one column of {@link #x}, in the caller's units; infinite if it is unknown. */
    double error(int side) {
        return sides[side].error();
    }

    /** B − AX, for X as it was before it was rounded to doubles. */
    Dense residual() {
        return residual(IntStream.range(0, b.columns).toArray(), true);
    }

    private Dense residual(int[] chosen, boolean hasTails) {
        Dense residual = Dense.of(b.rows, chosen.length, (i, k) -> b.get(i, chosen[k]));
        Residuals.subtractDoubled(compute, a, asRows(chosen, side -> side.head), residual);
        if (hasTails) {
            compute.subtractProduct(a, asRows(chosen, side -> side.tail).transposed(), residual);
        }
        for (int k = 0; k < chosen.length; k++) {
            Iterate side = sides[chosen[k]];
            if (side.needsTripledResidual()) {
                compute.copy(b.column(chosen[k]), residual.column(k));
                Residuals.subtractTripled(a, side.head, side.tail, residual.column(k));
            }
        }
        return residual;
    }

    private Dense asRows(int[] chosen, Function<Iterate, double[]> part) {
        Dense rows = Dense.zeros(chosen.length, a.columns);
        for (int k = 0; k < chosen.length; k++) {
            System.arraycopy(part.apply(sides[chosen[k]]), 0, rows.data, rows.index(k, 0), a.columns);
        }
        return rows;
    }
}
