package io.dyad.internal.scale;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.Pivoting;
import io.dyad.Status;
import io.dyad.internal.band.BandFactors;
import io.dyad.internal.cholesky.CholeskyFactors;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.StructureSearch;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.lu.ConditionEstimate;
import io.dyad.internal.lu.LuFactors;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The determinant of a square matrix, also where plain elimination would overflow, underflow or cancel.
 *
 * @param error bounds its relative error, from the factors
 */
public record ScaledDeterminant(ScaledProduct value, DoubleSupplier error) {
    /** Up to this order Cholesky saves nothing, and its roots would spoil a product of small integers. */
    private static final int SMALL = 32;

    /** Looks for structure and searches for a scaling as a solve does, but with no rank reduction. */
    public static ScaledDeterminant of(Compute compute, Dense given) {
        Survey survey = Survey.of(compute, StructureSearch.in(compute, given));
        Dense a = survey.matrix();
        ScaledDeterminant cheaper = a.structure.isBand()
                ? ofBand(compute, survey)
                : a.structure.symmetric() && a.rows > SMALL ? byCholesky(compute, survey) : null;
        return cheaper != null
                ? cheaper
                : Equilibration.clearest(
                                compute,
                                a,
                                start -> start.thenRowsFirst(survey),
                                scaling -> attempt(compute, a, scaling),
                                Attempt::factored)
                        .determinant;
    }

    /** Null if it is not clearly nonsingular. A triangle needs no scaling, and its bound keeps no hold on the caller's matrix. */
    private static @Nullable ScaledDeterminant ofBand(Compute compute, Survey survey) {
        if (survey.matrix().structure.isTriangular()) {
            BandFactors triangle = BandFactors.of(compute, survey.matrix());
            double error = triangle.determinantError();
            return new ScaledDeterminant(triangle.determinant(), () -> error);
        }
        ScaledBand band = ScaledBand.ifNonsingular(compute, survey);
        if (band == null) {
            return null;
        }
        BandFactors factors = band.factors();
        return unscaled(
                band.factored().scaling(), survey.matrix().rows, factors.determinant(), factors::determinantError);
    }

    /** Null if a pivot is not positive, or has lost half its digits. */
    private static @Nullable ScaledDeterminant byCholesky(Compute compute, Survey survey) {
        Dense a = survey.matrix();
        Scaling scaling = Scaling.ofDiagonalIfExtreme(a);
        CholeskyFactors factors = CholeskyFactors.of(compute, scaling.applyTo(a));
        return factors.isWhole() && factors.mostCancelled(Dense.SQRT_EPSILON) < 0
                ? unscaled(scaling, a.rows, factors.determinant(), factors::determinantError)
                : null;
    }

    /** Takes the matrix under the scaling. */
    public static ScaledDeterminant under(Compute compute, Scaling scaling, Dense scaled) {
        return unscaled(scaling, factor(compute, scaled));
    }

    private static LuFactors factor(Compute compute, Dense scaled) {
        LuFactors factors = LuFactors.of(compute, scaled, Pivoting.PARTIAL);
        return Growth.isHarmful(factors.growth()) ? LuFactors.of(compute, scaled, Pivoting.ROOK) : factors;
    }

    private record Attempt(ScaledDeterminant determinant, ScaledFactors factored) {}

    private static Attempt attempt(Compute compute, Dense a, Scaling scaling) {
        Dense scaled = scaling.applyTo(a);
        LuFactors factors = factor(compute, scaled);
        double rcond = factors.judge(FirstLook.RULE) == Status.OK ? 1 : ConditionEstimate.reciprocal(factors);
        // Factorizations that are all noise tie, so that an exact zero is not given up for one of them.
        return new Attempt(
                unscaled(scaling, factors),
                ScaledFactors.nonsingular(
                        Method.LU, scaling, scaled, rcond < EPSILON ? 0 : rcond, 1, factors::solveNearby));
    }

    private static ScaledDeterminant unscaled(Scaling scaling, LuFactors factors) {
        return unscaled(
                scaling,
                factors.lu.rows,
                factors.determinant(),
                () -> factors.sensitivity().determinantError());
    }

    private static ScaledDeterminant unscaled(Scaling scaling, int n, ScaledProduct scaled, DoubleSupplier error) {
        long exponent = IntStream.range(0, n)
                .mapToLong(k -> (long) scaling.row(k) + scaling.column(k))
                .sum();
        return new ScaledDeterminant(scaled.timesTwoTo(-exponent), error);
    }
}
