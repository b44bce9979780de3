package io.dyad.internal.dense;

import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Norms that neither overflow nor underflow on the way. */
public final class Norms {
    /** Sums of squares between this and its reciprocal have lost nothing that matters. */
    private static final double SAFE_SQUARES = 0x1p-900;

    /** Up to here a pass down each column beats one along the rows, whose steps wait for one another. */
    private static final int FEW_COLUMNS = 8;

    private static final long SEED = 0x5EED;

    private Norms() {}

    /** The largest magnitude, which is NaN if any entry is. */
    public static double largest(Primitives primitives, Dense a) {
        Dense lines = a.byLines();
        if (!a.structure.isBand()) {
            return largest(primitives, lines.rows, lines.columns, lines.data, lines.offset, lines.rowStep);
        }
        double largest = 0;
        for (int i = 0; i < lines.rows; i++) {
            largest = Math.max(
                    largest, primitives.largest(lines.end(i) - lines.start(i), a.data, lines.index(i, lines.start(i))));
        }
        return largest;
    }

    public static double largest(Primitives primitives, int rows, int columns, double[] a, int at, int stride) {
        if (rows == 0 || columns == 0) {
            return 0;
        }
        if (stride == columns) {
            return primitives.largest(rows * columns, a, at);
        }
        double largest = 0;
        for (int i = 0; i < rows; i++) {
            largest = Math.max(largest, primitives.largest(columns, a, at + i * stride));
        }
        return largest;
    }

    public static double[] largestByColumn(Dense a) {
        double[] largest = new double[a.columns];
        if (a.columns < FEW_COLUMNS || !a.isRowMajor()) {
            for (int j = 0; j < a.columns; j++) {
                largest[j] = largest(a.rows, a.data, a.index(0, j), a.rowStep);
            }
            return largest;
        }
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0, at = a.index(i, 0); j < largest.length; j++) {
                largest[j] = Math.max(largest[j], Math.abs(a.data[at + j]));
            }
        }
        return largest;
    }

    /** Magnitudes are compared as integers, which is cheaper and puts NaN above all. */
    private static double largest(int length, double[] x, int at, int step) {
        long largest = 0;
        for (int k = 0; k < length; k++, at += step) {
            largest = Math.max(largest, Double.doubleToRawLongBits(Math.abs(x[at])));
        }
        return Double.longBitsToDouble(largest);
    }

    /** The largest sum of magnitudes in a column, after each has been multiplied by {@code factor}. */
    public static double columnSum(Dense a, double factor) {
        double[] sums = new double[a.columns];
        Dense lines = a.byLines();
        boolean byRows = a.isRowMajor();
        for (int line = 0; line < lines.rows; line++) {
            for (int place = 0, at = lines.index(line, 0); place < lines.columns; place++) {
                sums[byRows ? place : line] += Math.abs(a.data[at + place]) * factor;
            }
        }
        return CpuContext.PLAIN.largest(sums.length, sums, 0);
    }

    public static double frobenius(Primitives primitives, Dense a) {
        Dense lines = a.byLines();
        double[] negated = new double[1];
        for (int i = 0; i < lines.rows && lines.columns > 0; i++) {
            int at = lines.index(i, 0);
            primitives.subtractDots(lines.columns, 1, a.data, at, 0, a.data, at, negated, 0);
        }
        if (-negated[0] > SAFE_SQUARES && -negated[0] < 1 / SAFE_SQUARES) {
            return Math.sqrt(-negated[0]);
        }
        double largest = largest(primitives, a);
        if (largest == 0 || !Double.isFinite(largest)) {
            return largest;
        }
        double squares = 0;
        for (int i = 0; i < lines.rows; i++) {
            for (int j = 0; j < lines.columns; j++) {
                double scaled = lines.get(i, j) / largest;
                squares += scaled * scaled;
            }
        }
        return largest * Math.sqrt(squares);
    }

    public static double length(Primitives primitives, double[] x) {
        return frobenius(primitives, Dense.wrap(1, x.length, x));
    }

    /** Divides x by its length, unless that is zero, and returns the length. */
    public static double normalize(Primitives primitives, double[] x) {
        double length = length(primitives, x);
        for (int i = 0; length > 0 && i < x.length; i++) {
            x[i] /= length;
        }
        return length;
    }

    /** Uniform in (−½, ½): with no structure that a matrix could share, and the same every time. */
    public static double[] randomVector(int length) {
        SplittableRandom random = new SplittableRandom(SEED);
        double[] x = new double[length];
        for (int i = 0; i < length; i++) {
            x[i] = random.nextDouble() - 0.5;
        }
        return x;
    }

    /** The same, of unit length. */
    public static double[] startVector(Primitives primitives, int length) {
        double[] x = randomVector(length);
        normalize(primitives, x);
        return x;
    }

    /** Estimates ‖A‖₂ from below by power steps, for an A whose squared norm is in range. */
    public static double spectral(Primitives primitives, Dense a) {
        if (a.isEmpty()) {
            return 0;
        }
        Dense lines = a.byLines();
        // A pass over a large matrix costs as much as a percent of its reduction, so accuracy yields there.
        double settled = (long) a.rows * a.columns > 1 << 18 ? 1.06 : 1.002;
        double[] x = startVector(primitives, lines.columns);
        double[] band = new double[Gemv.BAND];
        double estimate = 0;
        for (int step = 0; step < 12; step++) {
            Progress.checkInterrupt();
            double[] next = new double[x.length];
            double imageSquared = 0;
            // Both halves of AᵀAx use a band of rows while it is in the cache.
            for (int i = 0; i < lines.rows; i += band.length) {
                int count = Math.min(band.length, lines.rows - i);
                Arrays.fill(band, 0);
                primitives.subtractDots(x.length, count, a.data, lines.index(i, 0), lines.rowStep, x, 0, band, 0);
                primitives.subtractCombination(
                        x.length, count, band, 0, 1, a.data, lines.index(i, 0), lines.rowStep, next, 0);
                for (double value : band) {
                    imageSquared += value * value;
                }
            }
            if (imageSquared == 0) {
                break;
            }
            double previous = estimate;
            estimate = normalize(primitives, next) / Math.sqrt(imageSquared);
            x = next;
            if (step >= 2 && estimate <= settled * previous) {
                break;
            }
        }
        return estimate;
    }
}
