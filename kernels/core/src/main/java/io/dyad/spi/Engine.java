package io.dyad.spi;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.cpu.CpuEngine;
import java.util.Map;
import java.util.function.DoubleFunction;

/**
 * Does whole jobs, so that a GPU can keep data on the device between steps. Engines are thread-safe.
 *
 * <p>Arguments have been validated, and no dimension or count is zero. Matrices are row-major: entry (i, j) is at
 * {@code offset + i * stride + j}. Pivots are swaps: step k exchanged row k with row {@code pivots[k]}. Factors are
 * packed, U on and above the diagonal and L, without its unit diagonal, below. Long jobs throw {@link
 * java.util.concurrent.CancellationException} when the calling thread is interrupted.
 */
public interface Engine extends AutoCloseable {
    /**
     * An engine that runs core's blocked algorithms on the CPU.
     *
     * @param primitives asked before each piece of work, with that piece's size in floating-point operations. Its
     *     answers may change over time, but must share one blocking and give the same bits
     */
    static Engine onCpu(Settings settings, DoubleFunction<Primitives> primitives) {
        return new CpuEngine(settings, primitives, null);
    }

    /**
     * Overwrites A with the factors of PA = LU. The pivot is the first entry of largest magnitude in its column, and
     * an all-zero column is skipped.
     *
     * @param keep whether the array will never change again, so that a copy of it may stay on the device
     */
    void factor(int rows, int columns, double[] a, int offset, int stride, int[] pivots, boolean keep);

    /**
     * Overwrites the n×sides matrix B with the solution of AX = B or AᵀX = B. No pivot is zero.
     *
     * @param keep whether {@code lu} and {@code pivots} never change, so that a copy may stay on the device
     */
    void solve(
            int n,
            double[] lu,
            int offset,
            int stride,
            int[] pivots,
            boolean keep,
            boolean transposed,
            int sides,
            double[] b,
            int bOffset,
            int bStride);

    /** Eliminates with rook, complete or no pivoting, as {@link Reduction} lays down. */
    void reduce(Reduction job);

    /**
     * Solves every member into {@code x}, count×n×k and row-major. A member's status is {@code NON_FINITE} if its
     * matrix or right side is, else {@link PivotRule#judge}'s, else {@code NON_FINITE} if its answer is. A failed
     * member's answer is NaN.
     */
    void solveBatch(Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses);

    /** Factors every member into {@code factors}, whose arrays never change afterwards. */
    void factorBatch(Batch a, PivotRule rule, BatchFactors factors);

    /** Like {@link #solveBatch(Batch, Batch, PivotRule, double[], Status[])}, from kept factors. */
    void solveBatch(BatchFactors factors, Batch b, double[] x, Status[] statuses);

    /** How many entries one job should have where core gathers its members. The default is enough to keep a device busy. */
    default int entriesAtOnce() {
        return 1 << 20;
    }

    /** Running totals of the engine's work, by name; none by default. */
    default Map<String, Long> counters() {
        return Map.of();
    }

    /** Frees threads and device memory. */
    @Override
    void close();
}
