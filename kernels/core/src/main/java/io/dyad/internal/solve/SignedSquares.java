package io.dyad.internal.solve;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.Evidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.rank.RankSearch;
import io.dyad.internal.rank.SymmetricSquares;
import io.dyad.spi.Primitives;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The form xᵀAx as a signed sum of squares. It sees only A's symmetric part, so the skew part is a sample of A's noise.
 *
 * @param doubt why the signs are ambiguous, or null if they are not
 */
public record SignedSquares(
        SymmetricSquares squares, @Nullable String doubt) {
    private static final String SKEW = "the matrix's two halves differ by enough to change an eigenvalue's sign";

    /**
     * Up to this share, what is as small as the skew part counts as zero. A larger one is the mark of an ill-conditioned
     * inverse, whose small eigenvalues are real.
     */
    private static final double SLIGHT_SKEW = 0x1p-42;

    /** As given, this share passes even in a row that holds nothing larger. */
    private static final double SKEW_AS_GIVEN = 0x1p-36;

    /** No condition number excuses more. */
    private static final double GROSS_SKEW = 0x1p-10;

    /** Balances first: A and DAD have the same inertia. In doubt, the signs are those of A as given. */
    public static SignedSquares of(Compute compute, Dense a) {
        Dense symmetric = symmetricPart(a);
        Reading reading = balanced(compute, a, symmetric);
        boolean skewMatters = skewMatters(compute, a, reading);
        String doubt = Doubt.about(
                compute,
                symmetric,
                reading,
                clean -> balanced(compute, clean, clean).rank() < reading.rank());
        return doubt != null
                ? of(Reading.given(compute, symmetric, RankRequest.defaultFor(a)), symmetric, doubt)
                : of(reading, symmetric, skewMatters ? SKEW : null);
    }

    /** Takes A as given, at the caller's tolerance. */
    public static SignedSquares of(Compute compute, Dense a, RankRequest request) {
        Dense symmetric = symmetricPart(a);
        Reading reading = Reading.given(compute, symmetric, request);
        boolean skewMatters = skewMatters(compute, a, reading);
        return of(reading, symmetric, reading.lacksGap() ? Doubt.NO_GAP : skewMatters ? SKEW : null);
    }

    private static SignedSquares of(Reading reading, Dense symmetric, @Nullable String doubt) {
        return new SignedSquares(SymmetricSquares.of(factors(reading), symmetric), doubt);
    }

    private static RankFactors factors(Reading reading) {
        return Objects.requireNonNull(reading.reduction());
    }

    private static boolean isSymmetric(Dense a) {
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < i; j++) {
                if (a.get(i, j) != a.get(j, i)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Dense symmetricPart(Dense a) {
        return isSymmetric(a)
                ? a
                : Dense.of(
                        a.rows,
                        a.rows,
                        (i, j) -> a.get(i, j) == a.get(j, i) ? a.get(i, j) : a.get(i, j) / 2 + a.get(j, i) / 2);
    }

    private static Reading balanced(Compute compute, Dense a, Dense symmetric) {
        return Reading.clearest(
                compute,
                symmetric,
                start -> start.thenSymmetric(symmetric),
                scaling -> under(compute, a, symmetric, scaling));
    }

    private static Reading under(Compute compute, Dense a, Dense symmetric, Scaling scaling) {
        double skew = skewShare(compute, a, scaling);
        double tolerance = Math.max(RankRequest.defaultRelative(a.rows, a.rows), skew <= SLIGHT_SKEW ? 8 * skew : 0);
        return Reading.of(RankSearch.run(compute, symmetric, RankRequest.at(tolerance), scaling), symmetric);
    }

    private static Dense skewPart(Dense a, Scaling scaling) {
        return Dense.of(a.rows, a.rows, (i, j) -> (scaling.scaled(a, i, j) - scaling.scaled(a, j, i)) / 2);
    }

    /** The scaled skew part's share of the scaled matrix, in the Frobenius norm. */
    private static double skewShare(Compute compute, Dense a, Scaling scaling) {
        double skew = isSymmetric(a) ? 0 : Norms.frobenius(compute.primitivesFor(a), skewPart(a, scaling));
        return skew == 0 ? 0 : skew / Norms.frobenius(compute.primitivesFor(a), scaling.applyTo(a));
    }

    /**
     * Whether the skew part could change a sign. Refuses one that rounding cannot explain, either under this reading, where
     * that of an inverse grows with the condition, or as given.
     */
    private static boolean skewMatters(Compute compute, Dense a, Reading reading) {
        double skew = skewShare(compute, a, reading.scaling());
        Evidence evidence = factors(reading).evidence;
        double ofAnInverse = reading.rank() == 0 ? 0 : Math.min(GROSS_SKEW, 16 * a.rows * EPSILON / reading.rcond());
        double tolerated = evidence.norm() == 0 ? 0 : evidence.tolerance() / evidence.norm();
        if (skew <= Math.max(Doubt.HALF_THE_DIGITS, Math.max(ofAnInverse, tolerated))) {
            return reading.rank() > 0 && reading.rcond() < Evidence.CLEAR_GAP * skew;
        }
        Primitives primitives = compute.primitivesFor(a);
        if (2 * Norms.largest(primitives, skewPart(a, Scaling.NONE))
                <= Math.max(SKEW_AS_GIVEN, a.rows * EPSILON) * Norms.largest(primitives, a)) {
            return true;
        }
        Dense differences = skewPart(a, reading.scaling()).magnitudes();
        int worstRow = 0;
        int worstColumn = 0;
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < i; j++) {
                if (differences.get(i, j) > differences.get(worstRow, worstColumn)) {
                    worstRow = i;
                    worstColumn = j;
                }
            }
        }
        throw new IllegalArgumentException(
                "the matrix is not symmetric: entry (" + worstRow + ", " + worstColumn + ") is "
                        + a.get(worstRow, worstColumn) + " but (" + worstColumn + ", " + worstRow + ") is "
                        + a.get(worstColumn, worstRow) + " (counted from 0)");
    }
}
