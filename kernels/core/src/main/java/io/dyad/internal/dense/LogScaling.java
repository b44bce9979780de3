package io.dyad.internal.dense;

import java.util.Arrays;

/**
 * The scaling that brings the logarithms of the non-zero magnitudes nearest to one level, in least squares (Curtis and Reid 1972).
 * It undoes any units of rows and columns, which equilibration by largest entries can fail to do in a sparse matrix. But it
 * gives a tiny entry as much say as a large one, so it is only a start for that equilibration.
 */
public final class LogScaling {
    /** Later steps only smooth out slow drifts, which do little harm. */
    private static final int MAX_STEPS = 100;

    /** The binary orders by which a line's mean may still be off. */
    private static final double SETTLED = 1.0 / 64;

    private LogScaling() {}

    /** Conjugate gradients on the normal equations, whose unknowns are the rows' exponents and then the columns'. */
    public static Scaling of(Compute compute, Dense a) {
        int m = a.rows;
        int size = m + a.columns;
        // Exponents count from the largest, so that 2A gets the same scaling as A.
        int top = Scaling.exponent(Norms.largest(compute.primitivesFor(a), a));
        double[] counts = new double[size];
        double[] residual = new double[size];
        Dense pattern = addExponents(a, top, counts, residual) ? null : negatedPattern(a);
        double[] exponents = new double[size];
        double[] direction = new double[size];
        double[] means = new double[size];
        double[] image = new double[size];
        double before = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MAX_STEPS; step++) {
            Arrays.setAll(means, k -> residual[k] / Math.max(1, counts[k]));
            if (compute.host.primitives(0).largest(size, means, 0) <= SETTLED) {
                break;
            }
            double energy = dot(residual, means);
            for (int k = 0; k < size; k++) {
                direction[k] = means[k] + energy / before * direction[k];
                image[k] = counts[k] * direction[k];
            }
            if (pattern == null) {
                addToEach(image, 0, m, Arrays.stream(direction, m, size).sum());
                addToEach(image, m, size, Arrays.stream(direction, 0, m).sum());
            } else {
                compute.subtractProduct(pattern, direction, m, image, 0);
                compute.subtractProduct(pattern.transposed(), direction, 0, image, m);
            }
            double length = energy / dot(direction, image);
            for (int k = 0; k < size; k++) {
                exponents[k] += length * direction[k];
                residual[k] -= length * image[k];
            }
            before = energy;
        }
        return Scaling.of(rounded(exponents, 0, m), rounded(exponents, m, size));
    }

    /** Counts each line's entries, and sums how far their exponents lie under the top. Returns whether A is full. */
    private static boolean addExponents(Dense a, int top, double[] counts, double[] sums) {
        Dense lines = a.byLines();
        int ofLines = a.isRowMajor() ? 0 : a.rows;
        int ofPlaces = a.isRowMajor() ? a.rows : 0;
        int[] placeCounts = new int[lines.columns];
        long[] placeSums = new long[lines.columns];
        boolean full = true;
        for (int line = 0; line < lines.rows; line++) {
            int count = 0;
            long sum = 0;
            for (int place = lines.start(line), end = lines.end(line), at = lines.index(line, 0);
                    place < end;
                    place++) {
                if (a.data[at + place] != 0) {
                    count++;
                    placeCounts[place]++;
                    int depth = top - Scaling.exponent(a.data[at + place]);
                    sum += depth;
                    placeSums[place] += depth;
                }
            }
            counts[ofLines + line] = count;
            sums[ofLines + line] = (double) sum;
            full &= count == lines.columns;
        }
        for (int place = 0; place < placeSums.length; place++) {
            counts[ofPlaces + place] = placeCounts[place];
            sums[ofPlaces + place] = (double) placeSums[place];
        }
        return full;
    }

    private static Dense negatedPattern(Dense a) {
        Dense pattern = Dense.zeros(a.rows, a.columns);
        for (int i = 0; i < a.rows; i++) {
            for (int j = a.start(i), end = a.end(i); j < end; j++) {
                pattern.set(i, j, a.get(i, j) == 0 ? 0 : -1);
            }
        }
        return pattern.with(a.structure);
    }

    private static void addToEach(double[] x, int from, int to, double term) {
        for (int k = from; k < to; k++) {
            x[k] += term;
        }
    }

    private static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int k = 0; k < x.length; k++) {
            sum += x[k] * y[k];
        }
        return sum;
    }

    private static int[] rounded(double[] values, int from, int to) {
        return Arrays.stream(values, from, to)
                .mapToInt(value -> (int) Math.rint(value))
                .toArray();
    }
}
