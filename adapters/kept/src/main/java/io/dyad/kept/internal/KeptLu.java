package io.dyad.kept.internal;

import io.dyad.Batch;
import io.dyad.BatchLu;
import io.dyad.BatchSolution;
import io.dyad.Dyad;
import io.dyad.Status;
import io.dyad.Workspace;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.run.CpuContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A matrix that is judged as a batch's member is. Most pass the first look, at their pivots and their growth, and are then solved
 * with in place, which costs a small system far less than a batch of one. The others become such a batch, for its further checks.
 */
public final class KeptLu extends KeptMatrix {
    private final Workspace workspace;
    private final double[] lu;
    private final int[] swaps;
    private final Status status;

    /** Null if the first look has settled it. */
    private final @Nullable BatchLu checked;

    /**
     * Factors a matrix of any shape. Only a square one can be solved with.
     *
     * @param a is not kept
     * @param lu a copy of A, which becomes the packed factors and is kept, as the swaps are
     */
    public KeptLu(Dyad dyad, Workspace workspace, int rows, int columns, double[] a, double[] lu, int[] swaps) {
        super(rows, columns);
        this.workspace = workspace;
        this.lu = lu;
        this.swaps = swaps;
        double largest = CpuContext.PLAIN.largest(rows * columns, a, 0);
        if (factor() && passesFirstLook(largest)) {
            status = Status.OK;
            checked = null;
        } else if (rows == columns) {
            checked = dyad.luBatch(Batch.rowMajor(1, rows, rows, Arrays.copyOf(a, rows * rows)));
            status = checked.status(0);
        } else {
            status = new KeptFit(dyad, rows, columns, Arrays.copyOf(a, rows * columns)).status();
            checked = null;
        }
    }

    /** False if A or its factors are not finite. Then the factors are all NaN, and no row has moved. */
    private boolean factor() {
        try {
            workspace.factor(rows, columns, lu, 0, columns, swaps);
            return true;
        } catch (IllegalArgumentException | ArithmeticException notFinite) {
            Arrays.fill(lu, 0, rows * columns, Double.NaN);
            Arrays.setAll(swaps, k -> k);
            return false;
        }
    }

    private boolean passesFirstLook(double largest) {
        return FirstLook.RULE.judge(largest, Math.min(rows, columns), lu, 0, columns + 1) == Status.OK
                && (rows != columns || !Growth.isHarmful(CpuContext.PLAIN, largest, rows, lu, 0, rows));
    }

    @Override
    public Status status() {
        return status;
    }

    @Override
    Status solveFinite(int sides, double[] b, double[] x) {
        if (status != Status.OK) {
            return status;
        }
        if (checked != null) {
            BatchSolution solution = checked.solve(Batch.rowMajor(1, rows, sides, Arrays.copyOf(b, rows * sides)));
            System.arraycopy(solution.toRowMajor(), 0, x, 0, rows * sides);
            return solution.status(0);
        }
        System.arraycopy(b, 0, x, 0, rows * sides);
        try {
            workspace.solve(rows, lu, 0, rows, swaps, sides, x, 0, sides);
            return Status.OK;
        } catch (ArithmeticException overflow) {
            return Status.NON_FINITE;
        }
    }
}
