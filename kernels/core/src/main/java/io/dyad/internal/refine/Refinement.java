package io.dyad.internal.refine;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Iterative refinement, x ← x + solve(b − Ax), with residuals in doubled precision and x in two parts (gerfsx; Demmel
 * et al. 2006).
 */
public final class Refinement {
    /** What some sides' iterates leave of the equations, as a new matrix. */
    public interface Residual {
        Dense of(int[] chosen, List<Iterate> iterates);
    }

    private final Residual residual;
    private final Dense x;
    private final Iterate[] sides;

    /**
     * Solves AX = B and refines.
     *
     * @param scaling what made A of the caller's matrix, so that errors are judged in the caller's units
     * @param contraction bounds the solver's relative error; 1 if that is unknown
     */
    public Refinement(Compute compute, Dense a, Dense b, Scaling scaling, Solver solver, double contraction) {
        this(
                (chosen, iterates) -> Residuals.of(
                        compute,
                        sidesOf(b, chosen),
                        null,
                        a,
                        DoubleDouble.of(iterates, 0, a.columns, j -> 1),
                        k -> iterates.get(k).needsTripledResidual()),
                solver.start(b),
                units(scaling, a.columns),
                solver,
                contraction);
    }

    /**
     * Refines a first solution of any equations.
     *
     * @param units the {@link #units} of the unknowns that are wanted; any after them only help to find those
     */
    public Refinement(Residual residual, Dense first, double[] units, Solver solver, double contraction) {
        this.residual = residual;
        sides = new Iterate[first.columns];
        for (int side = 0; side < sides.length; side++) {
            sides[side] = new Iterate(first.column(side), units, contraction);
        }
        int[] open = RowSwaps.identity(sides.length);
        while (open.length > 0) {
            List<Iterate> iterates = iterates(open);
            Dense corrections = solver.correct(residual.of(open, iterates), iterates);
            int left = 0;
            for (int k = 0; k < open.length; k++) {
                Iterate side = sides[open[k]];
                side.correct(corrections.column(k));
                if (!side.isDone()) {
                    open[left++] = open[k];
                }
            }
            open = Arrays.copyOf(open, left);
        }
        x = Dense.of(units.length, sides.length, (j, side) -> sides[side].head[j] + 0.0);
    }

    /** B's columns at some rising places, only to be read. */
    public static Dense sidesOf(Dense b, int[] chosen) {
        return chosen.length == b.columns ? b : b.select(RowSwaps.identity(b.rows), chosen);
    }

    /** Each unknown's weight in the caller's units, at most 1. */
    public static double[] units(Scaling scaling, int unknowns) {
        int largest = Integer.MIN_VALUE;
        for (int j = 0; j < unknowns; j++) {
            largest = Math.max(largest, scaling.column(j));
        }
        double[] units = new double[unknowns];
        for (int j = 0; j < unknowns; j++) {
            units[j] = scaling.column(j) == largest ? 1 : Math.scalb(1.0, scaling.column(j) - largest);
        }
        return units;
    }

    public Dense x() {
        return x;
    }

    public List<Iterate> sides() {
        return List.of(sides);
    }

    /**
     * Bounds the relative error of each column of {@link #x}; infinite where it is unknown.
     *
     * @param given x in the caller's units, where it may have lost digits to underflow
     */
    public double[] errors(Dense given) {
        double[] largest = Norms.largestByColumn(given);
        double[] errors = new double[sides.length];
        for (int side = 0; side < sides.length; side++) {
            // Far from underflow the quotient would itself be subnormal, and slow.
            boolean whole = largest[side] > 0x1p-900 || Norms.largestByColumn(x.column(side))[0] == 0;
            double underflow = whole ? 0 : Double.MIN_VALUE / largest[side];
            errors[side] = sides[side].error() + (underflow < 0.5 ? underflow : Double.POSITIVE_INFINITY);
        }
        return errors;
    }

    /** The residual of X as it was before it was rounded to doubles. */
    public Dense residual() {
        return residual.of(RowSwaps.identity(sides.length), sides());
    }

    private List<Iterate> iterates(int[] chosen) {
        List<Iterate> iterates = new ArrayList<>(chosen.length);
        for (int side : chosen) {
            iterates.add(sides[side]);
        }
        return iterates;
    }
}
