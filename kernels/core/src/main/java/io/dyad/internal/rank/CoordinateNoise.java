package io.dyad.internal.rank;

import io.dyad.Pivoting;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.lu.LuFactors;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sets to zero the coordinates that are under their own rounding error, so that null vectors and echelon forms have
 * exact zeros.
 */
public final class CoordinateNoise {
    /** A coordinate that adds more than this share to its vector stays, so that the vector is still rebuilt. */
    private static final double NEGLIGIBLE = 0x1p-40;

    private static final double SLACK = 4;

    private final Compute compute;
    private final int r;
    private final Dense.Entries left;
    private final Dense.Entries right;

    /** |right|, |left| and |B⁻¹|, once they have been needed; none if B is singular. */
    private @Nullable List<Dense> magnitudes;

    /** For coordinates in the basis B = left·right, both r×r factors. */
    public CoordinateNoise(Compute compute, int r, Dense.Entries left, Dense.Entries right) {
        this.compute = compute;
        this.r = r;
        this.left = left;
        this.right = right;
    }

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

    /** Overwrites coordinates. Most matrices have none so small that its error is worth working out. */
    public Dense erase(Dense coordinates) {
        if (coordinates.isEmpty()) {
            return coordinates;
        }
        double[] sizes = new double[r];
        for (int i = 0; i < r; i++) {
            for (int k = 0; k < r; k++) {
                sizes[k] = Math.max(sizes[k], Math.abs(right.at(i, k)));
            }
        }
        for (int from = 0; from < coordinates.columns; from += RankFactors.PIECE) {
            erase(coordinates.block(0, from, r, Math.min(RankFactors.PIECE, coordinates.columns - from)), sizes);
        }
        return coordinates;
    }

    private void erase(Dense coordinates, double[] sizes) {
        double[] largest =
                Norms.largestByColumn(Dense.of(r, coordinates.columns, (k, j) -> sizes[k] * coordinates.get(k, j)));
        Dense.Entries small = (k, j) -> sizes[k] * Math.abs(coordinates.get(k, j)) <= NEGLIGIBLE * largest[j]
                ? Math.abs(coordinates.get(k, j))
                : 0;
        int[] columns = IntStream.range(0, coordinates.columns)
                .filter(j -> IntStream.range(0, r).anyMatch(k -> small.at(k, j) > 0))
                .toArray();
        if (columns.length == 0) {
            return;
        }
        Dense errors = errors(coordinates.select(RowSwaps.identity(r), columns));
        for (int k = 0; k < r; k++) {
            for (int j = 0; j < columns.length; j++) {
                double magnitude = small.at(k, columns[j]);
                if (magnitude > 0 && magnitude <= errors.get(k, j)) {
                    coordinates.set(k, columns[j], 0);
                }
            }
        }
    }

    /** The vectors of the basis that have a coordinate above its error. */
    IntStream rowsAboveRounding(Dense coordinates) {
        Dense errors = errors(coordinates);
        return IntStream.range(0, r)
                .filter(k -> IntStream.range(0, coordinates.columns)
                        .anyMatch(j -> Math.abs(coordinates.get(k, j)) > errors.get(k, j)));
    }

    /** Rounding has put errors of up to ε·|B⁻¹||left||right||C| into coordinates C. Zeros if that is unknown. */
    private Dense errors(Dense coordinates) {
        if (magnitudes == null) {
            Dense leftFactor = Dense.of(r, r, left);
            Dense rightFactor = Dense.of(r, r, right);
            LuFactors basis = LuFactors.of(compute, compute.multiply(leftFactor, rightFactor), Pivoting.PARTIAL);
            magnitudes = basis.firstZeroPivot() >= 0
                    ? List.of()
                    : List.of(
                            rightFactor.magnitudes(),
                            leftFactor.magnitudes(),
                            basis.inverse().magnitudes());
        }
        double share = magnitudes.isEmpty() ? 0 : SLACK * Dense.EPSILON;
        Dense errors = Dense.of(r, coordinates.columns, (k, j) -> share * Math.abs(coordinates.get(k, j)));
        for (Dense factor : magnitudes) {
            errors = compute.multiply(factor, errors);
        }
        return errors;
    }
}
