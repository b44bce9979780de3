package io.dyad.internal.cpu;

/**
 * How much LU factors magnify their own rounding errors, in a measure that the units of the rows and columns hardly change.
 *
 * <p>The factors are those of A + ΔA with |ΔA| ≤ nε|L||U| (Higham 2002, theorem 9.3). Let cⱼ be the largest magnitude in column j of
 * U, and take the unknowns to be 1/cⱼ. The terms of the rows are then g = |L||U|·(1/c), and the error in the answer is about εz, where
 * LUz = ±g. Each sign is chosen as the substitution reaches it, so that nothing cancels, as in LINPACK's condition estimate (Cline,
 * Moler, Stewart and Wilkinson 1979). The result is max|zⱼ|cⱼ. It is at least each pivot's terms Σ|l||u| divided by that pivot, and
 * also sees a pivot whose terms are themselves left over from a cancellation.
 */
final class FactorProbe {
    /** The vectors of working memory for each row. */
    static final int WORK = 3;

    private FactorProbe() {}

    /**
     * Probes factors whose entries are {@code step} apart in a row.
     *
     * @param swapsAt where the pivots of {@link LaneLu}'s factors are, in the same array; or −1 for the usual packed factors
     * @param work has {@link #WORK}·n places from {@code workAt} on
     */
    static double magnification(
            int n, double[] lu, int at, int stride, int step, int swapsAt, double[] work, int workAt) {
        int sizes = workAt;
        int terms = sizes + n;
        int sums = terms + n;
        for (int j = 0; j < n; j++) {
            work[sizes + j] = 0;
            work[terms + j] = FirstLook.LEAST_TERMS;
            work[sums + j] = 0;
            for (int k = 0; k <= j; k++) {
                work[sizes + j] = Math.max(work[sizes + j], Math.abs(lu[at + k * stride + j * step]));
            }
            work[sizes + j] = 1 / work[sizes + j];
        }
        for (int k = 0; k < n; k++) {
            for (int i = k; swapsAt >= 0 && k % LaneLu.PANEL == 0 && i < Math.min(k + LaneLu.PANEL, n - 1); i++) {
                int other = i + (int) lu[swapsAt + i * step];
                RowSwaps.exchange(work, terms + i, terms + other);
                RowSwaps.exchange(work, sums + i, sums + other);
            }
            double own = 0;
            for (int j = k; j < n; j++) {
                own += Math.abs(lu[at + k * stride + j * step]) * work[sizes + j];
            }
            double y = work[sums + k] + Math.copySign(work[terms + k] + own, work[sums + k]);
            work[terms + k] = Math.abs(y);
            work[sums + k] = 0;
            // The lanes keep their multipliers negated.
            y = swapsAt >= 0 ? y : -y;
            for (int i = k + 1; i < n; i++) {
                double multiplier = lu[at + i * stride + k * step];
                work[terms + i] += Math.abs(multiplier) * own;
                work[sums + i] += multiplier * y;
            }
        }
        double most = 0;
        for (int k = n - 1; k >= 0; k--) {
            double z = (work[sums + k] + Math.copySign(work[terms + k], work[sums + k])) / lu[at + k * (stride + step)];
            most = Math.max(most, Math.abs(z) / work[sizes + k]);
            for (int i = 0; i < k; i++) {
                work[sums + i] -= lu[at + i * stride + k * step] * z;
            }
        }
        return most;
    }
}
