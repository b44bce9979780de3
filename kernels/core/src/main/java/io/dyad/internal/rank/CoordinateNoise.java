package io.dyad.internal.rank;

import io.dyad.Pivoting;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.lu.LuFactors;
import java.util.stream.IntStream;

/**
 * Sets to zero the coordinates that are under their own rounding error, so that null vectors and echelon forms have
 * exact zeros.
 */
public final class CoordinateNoise {
    /** A coordinate that adds more than this share to its vector stays, so that the vector is still rebuilt. */
    private static final double NEGLIGIBLE = 0x1p-40;

    private static final double SLACK = 4;

    private CoordinateNoise() {}

    /** Whether any coordinate is negligible beside the largest of its vector, in a basis of like sizes. */
    public static boolean mayBeAmong(Dense coordinates) {
        double[] largest = Norms.largestByColumn(coordinates);
        for (int k = 0; k < coordinates.rows; k++) {
            for (int j = 0; j < largest.length; j++) {
                if (Math.abs(coordinates.get(k, j)) <= NEGLIGIBLE * largest[j]) {
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * Overwrites coordinates C in the basis B = left·right, both r×r factors. Rounding has put errors of up to
     * ε·|B⁻¹||left||right||C| into them. Most matrices have no coordinate so small that this is worth working out.
     */
    public static Dense erase(Compute compute, Dense coordinates, Dense.Entries left, Dense.Entries right) {
        int r = coordinates.rows;
        if (coordinates.isEmpty()) {
            return coordinates;
        }
        double[] sizes = new double[r];
        for (int i = 0; i < r; i++) {
            for (int k = 0; k < r; k++) {
                sizes[k] = Math.max(sizes[k], Math.abs(right.at(i, k)));
            }
        }
        double[] largest =
                Norms.largestByColumn(Dense.of(r, coordinates.columns, (k, j) -> sizes[k] * coordinates.get(k, j)));
        Dense.Entries small = (k, j) -> sizes[k] * Math.abs(coordinates.get(k, j)) <= NEGLIGIBLE * largest[j]
                ? Math.abs(coordinates.get(k, j))
                : 0;
        int[] columns = IntStream.range(0, coordinates.columns)
                .filter(j -> IntStream.range(0, r).anyMatch(k -> small.at(k, j) > 0))
                .toArray();
        if (columns.length == 0) {
            return coordinates;
        }
        Dense leftFactor = Dense.of(r, r, left);
        Dense rightFactor = Dense.of(r, r, right);
        LuFactors basis = LuFactors.of(compute, compute.multiply(leftFactor, rightFactor), Pivoting.PARTIAL);
        if (basis.firstZeroPivot() >= 0) {
            return coordinates;
        }
        Dense errors =
                Dense.of(r, columns.length, (k, j) -> SLACK * Dense.EPSILON * Math.abs(coordinates.get(k, columns[j])));
        for (Dense factor : new Dense[] {rightFactor, leftFactor, basis.inverse()}) {
            errors = compute.multiply(factor.magnitudes(), errors);
        }
        for (int k = 0; k < r; k++) {
            for (int j = 0; j < columns.length; j++) {
                double magnitude = small.at(k, columns[j]);
                if (magnitude > 0 && magnitude <= errors.get(k, j)) {
                    coordinates.set(k, columns[j], 0);
                }
            }
        }
        return coordinates;
    }
}
