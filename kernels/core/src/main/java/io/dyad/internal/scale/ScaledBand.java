package io.dyad.internal.scale;

import io.dyad.internal.band.BandFactors;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.lu.ConditionEstimate;
import org.jspecify.annotations.Nullable;

/** A band or a triangle under one scaling, and its factors. An rcond of 0 says that they show nothing. */
record ScaledBand(BandFactors factors, ScaledFactors factored) {
    /**
     * Searches for a scaling within the band. Null unless one shows A to be clearly nonsingular. But a triangle is so
     * by its diagonal, even where its inverse is beyond the range in which a scaling could be found.
     */
    static @Nullable ScaledBand ifNonsingular(Compute compute, Survey survey) {
        Dense a = survey.matrix();
        if (a.structure.isTriangular()
                && BandFactors.of(compute, a).determinant().mantissa() == 0) {
            return null;
        }
        ScaledBand best = Equilibration.clearest(
                compute,
                a,
                start -> start.thenRowsFirst(survey),
                scaling -> under(compute, survey, scaling),
                ScaledBand::factored);
        if (ScaledFactors.isClearlyNonsingular(a, best.factored.rcond())) {
            return best;
        }
        return a.structure.isTriangular() ? under(compute, survey, Scaling.NONE) : null;
    }

    private static ScaledBand under(Compute compute, Survey survey, Scaling scaling) {
        Dense scaled = scaling.applyTo(survey.matrix());
        Survey size = survey.after(compute, scaled);
        BandFactors factors = BandFactors.of(compute, scaled);
        double growth = factors.largestMade() / size.largest();
        boolean solves = !Growth.isHarmful(growth) && factors.determinant().mantissa() != 0;
        double rcond = solves
                ? ConditionEstimate.reciprocal(
                        compute.primitivesFor(scaled), scaled.rows, size.magnitudes(), factors::solveInPlace)
                : 0;
        return new ScaledBand(
                factors,
                ScaledFactors.nonsingular(
                        scaled.structure.isTriangular() ? Method.TRIANGULAR : Method.BAND,
                        scaling,
                        scaled,
                        ScaledFactors.spoils(growth, rcond) ? 0 : rcond,
                        growth,
                        sides -> {
                            Dense x = compute.copy(sides);
                            if (solves) {
                                factors.solveInPlace(x, false);
                            }
                            return x;
                        }));
    }
}
