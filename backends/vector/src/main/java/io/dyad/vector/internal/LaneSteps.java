package io.dyad.vector.internal;

import static io.dyad.internal.cpu.LaneLu.PANEL;
import static io.dyad.vector.internal.Hardware.LANES;

/** The order in which the lane methods of {@link VectorPrimitives} call their vector loops. */
final class LaneSteps {
    private LaneSteps() {}

    static void factorPanel(int rows, int columns, double[] x, int at, int stride, int indexAt) {
        if (rows == columns) {
            LaneCorner.factor(rows, x, at, stride, indexAt);
            return;
        }
        LanePanels.search(rows, x, at, stride, indexAt);
        for (int k = 0; k != columns; k++, at += stride, indexAt += LANES) {
            swap(rows - k, 1, columns, x, at, stride, indexAt);
            LanePanels.step(rows - k, columns - 1 - k, x, at + k * LANES, stride, indexAt + LANES);
        }
    }

    static void applyPanel(
            int rows, int columns, double[] x, int at, int stride, int panelAt, int panelStride, int indexAt) {
        swap(rows, Math.min(PANEL, rows - 1), columns, x, at, stride, indexAt);
        int j = 0;
        for (; j + 4 <= columns && rows >= 4; j += 4) {
            LanePanels.updateFour(rows, x, at + j * LANES, stride, panelAt, panelStride);
        }
        for (; j < columns && rows > 1; j++) {
            LanePanels.updateOne(rows, x, at + j * LANES, stride, panelAt, panelStride);
        }
    }

    static void probe(int n, double[] x, int at, int stride, int indexAt, int workAt, int resultAt) {
        LaneErrors.start(n, x, at, stride, workAt);
        for (int k = 0; k < n; k += PANEL) {
            int work = workAt + k * LaneErrors.ROW;
            // Before the first panel all rows have the same terms and sums.
            if (k > 0) {
                swap(
                        n - k,
                        Math.min(PANEL, n - k - 1),
                        2,
                        x,
                        work + LaneErrors.TERMS,
                        LaneErrors.ROW,
                        indexAt + k * LANES);
            }
            LaneErrors.forward(n - k, Math.min(PANEL, n - k), x, at + k * (stride + LANES), stride, work);
        }
        LaneErrors.backward(n, x, at, stride, workAt, resultAt);
    }

    private static void swap(int rows, int steps, int columns, double[] x, int at, int stride, int indexAt) {
        if (areZero(x, indexAt) && swapsNothing(steps, x, indexAt)) {
            return;
        }
        for (; columns >= 4; columns -= 4, at += 4 * LANES) {
            LaneSwaps.inFourColumns(rows, steps, x, at, stride, indexAt);
        }
        for (; columns != 0; columns--, at += LANES) {
            LaneSwaps.inOneColumn(rows, steps, x, at, stride, indexAt);
        }
    }

    /** As with the dominant diagonal of a time step's matrix. Others fail the first test of four lanes, and never pay for this loop. */
    private static boolean swapsNothing(int steps, double[] x, int at) {
        for (int end = at + steps * LANES; at != end; at += 4) {
            if (!areZero(x, at)) {
                return false;
            }
        }
        return true;
    }

    private static boolean areZero(double[] x, int at) {
        return (Double.doubleToRawLongBits(x[at])
                        | Double.doubleToRawLongBits(x[at + 1])
                        | Double.doubleToRawLongBits(x[at + 2])
                        | Double.doubleToRawLongBits(x[at + 3]))
                == 0;
    }
}
