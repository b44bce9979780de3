package io.dyad.internal.rank;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.run.Progress;
import java.util.Arrays;
import java.util.BitSet;

/** Writes a symmetric matrix as Σ ±vvᵀ, by symmetric rook pivoting with 1×1 and 2×2 blocks and delayed updates. */
public final class SymmetricSquares {
    /** Bunch and Parlett's ratio, which balances the growth of the two kinds of pivot. */
    private static final double DIAGONAL_ENOUGH = (1 + Math.sqrt(17)) / 8;

    private static final int DELAY = 48;

    private final Compute compute;
    private final Dense remainder;
    private final Dense forms;
    private final int[] signs;
    private final BitSet candidates = new BitSet();
    private int count;
    private int applied;

    /** Overwrites A, and pivots on the given indexes alone. */
    SymmetricSquares(Compute compute, Dense a, int[] pivots) {
        this.compute = compute;
        remainder = a;
        forms = Dense.zeros(pivots.length, a.rows);
        signs = new int[pivots.length];
        Arrays.stream(pivots).forEach(candidates::set);
        while (!candidates.isEmpty()) {
            Progress.checkInterrupt();
            takePivot();
            if (count - applied >= DELAY) {
                applyDelayed();
            }
        }
    }

    /**
     * Takes a rank reduction of A that scaled rows and columns alike, and pivots only on its basis columns. Those meet the
     * same rows in a regular block, so there are as many squares as the rank, hidden deficiency included.
     */
    public static SymmetricSquares of(RankFactors factors, Dense a) {
        Scaling scaling = factors.scaling;
        Dense scaled = Dense.of(a.rows, a.rows, (i, j) -> scaling.scaled(a, i, j));
        SymmetricSquares squares = new SymmetricSquares(factors.compute, scaled, factors.basisColumns());
        Dense forms = squares.forms;
        for (int k = 0; k < squares.count; k++) {
            for (int j = 0; j < forms.columns; j++) {
                forms.set(k, j, Math.scalb(forms.get(k, j), -scaling.common() / 2 - scaling.column(j)));
            }
        }
        return squares;
    }

    public Dense forms() {
        return forms.block(0, 0, count, forms.columns);
    }

    public int[] signs() {
        return Arrays.copyOf(signs, count);
    }

    private void takePivot() {
        int i = candidates.nextSetBit(0);
        double[] row = currentRow(i);
        int previous = -1;
        double[] previousRow = row;
        while (true) {
            int partner = largestOffDiagonal(row, i);
            double offDiagonal = partner < 0 ? 0 : Math.abs(row[partner]);
            if (Math.abs(row[i]) >= DIAGONAL_ENOUGH * offDiagonal) {
                addSquare(row[i], 1, row, 0, row);
                candidates.clear(i);
                return;
            }
            // Rounding leaves the remainder a little unsymmetric, so only a gain on both readings goes on: the walk
            // ends.
            if (previous >= 0 && !(offDiagonal > Math.max(Math.abs(row[previous]), Math.abs(previousRow[i])))) {
                takeBlock(previous, previousRow, i, row);
                return;
            }
            previous = i;
            previousRow = row;
            i = partner;
            row = currentRow(i);
        }
    }

    /** A rotation makes the 2×2 block diagonal, which gives two squares of opposite sign. */
    private void takeBlock(int i, double[] first, int j, double[] second) {
        double ratio = (second[j] - first[i]) / (2 * first[j]);
        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
        double cosine = 1 / Math.sqrt(1 + tangent * tangent);
        double sine = tangent * cosine;
        addSquare(first[i] - tangent * first[j], cosine, first, -sine, second);
        addSquare(second[j] + tangent * first[j], sine, first, cosine, second);
        candidates.clear(i);
        candidates.clear(j);
    }

    private void addSquare(double pivot, double firstWeight, double[] first, double secondWeight, double[] second) {
        if (pivot != 0) {
            double root = Math.copySign(Math.sqrt(Math.abs(pivot)), pivot);
            for (int j = 0; j < first.length; j++) {
                forms.set(count, j, (firstWeight * first[j] + secondWeight * second[j]) / root + 0.0);
            }
            signs[count++] = pivot > 0 ? 1 : -1;
        }
    }

    private int largestOffDiagonal(double[] row, int diagonal) {
        int best = -1;
        for (int j = candidates.nextSetBit(0); j >= 0; j = candidates.nextSetBit(j + 1)) {
            if (j != diagonal && (best < 0 || Math.abs(row[j]) > Math.abs(row[best]))) {
                best = j;
            }
        }
        return best;
    }

    private double[] currentRow(int i) {
        double[] row = Arrays.copyOfRange(remainder.data, remainder.index(i, 0), remainder.index(i, remainder.columns));
        double[] weights = new double[count - applied];
        Arrays.setAll(weights, t -> signs[applied + t] * forms.get(applied + t, i));
        compute.subtractProduct(delayed().transposed(), weights, 0, row, 0);
        return row;
    }

    private void applyDelayed() {
        Dense delayed = delayed();
        compute.subtractProduct(
                Dense.of(delayed.columns, delayed.rows, (i, t) -> signs[applied + t] * delayed.get(t, i)),
                delayed,
                remainder);
        applied = count;
    }

    private Dense delayed() {
        return forms.block(applied, 0, count - applied, forms.columns);
    }
}
