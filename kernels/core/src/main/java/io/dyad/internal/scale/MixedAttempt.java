package io.dyad.internal.scale;

import io.dyad.internal.cpu.FloatKernels;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.lu.ConditionEstimate;
import io.dyad.internal.lu.SingleFactors;
import io.dyad.internal.refine.MixedSolver;
import io.dyad.internal.run.FloatCpuContext;
import org.jspecify.annotations.Nullable;

/**
 * One try at each kind of factors in floats, under the first scaling of a square matrix, which nearly always is the last.
 */
public final class MixedAttempt {
    private final Compute compute;
    private final FloatCpuContext floats;
    private final Dense b;
    private final double mostSteps;
    private final Survey survey;

    /** Null after the first try, so that floats which have failed take no room from the doubles. */
    private @Nullable SingleFactors untried;

    private boolean triesLu;

    /** Rounds A during its survey, in case it needs no scaling. */
    private MixedAttempt(Compute compute, FloatKernels kernels, Dense a, Dense b) {
        this.compute = compute;
        this.b = b;
        floats = kernels.beside(compute.host);
        mostSteps = kernels.stepsPerLu(a.rows, b.columns);
        triesLu = compute.isOnCpu();
        untried = new SingleFactors(floats, a.rows, a.structure.symmetric());
        survey = untried.load(compute, a);
    }

    /** Null unless A will be factored in full on a CPU that has kernels for floats, and they pay for a system of this shape. */
    public static @Nullable MixedAttempt ifItPays(Compute compute, Dense a, Dense b) {
        FloatKernels floats =
                a.structure.symmetric() || (compute.isOnCpu() && !a.structure.isBand()) ? compute.cpu.floats() : null;
        return floats != null && a.rows == a.columns && floats.payFor(a.rows, b.columns)
                ? new MixedAttempt(compute, floats, a, b)
                : null;
    }

    public Survey survey() {
        return survey;
    }

    /** Null if floats cannot show that the matrix is clearly definite. */
    @Nullable
    ScaledFactors byCholesky(Scaling scaling, Dense scaled) {
        return under(Method.MIXED_CHOLESKY, scaling, scaled);
    }

    /** Null if floats cannot show that the matrix is clearly nonsingular, or have been tried. */
    @Nullable
    ScaledFactors byLu(Scaling scaling, Dense scaled) {
        boolean tries = triesLu;
        triesLu = false;
        return tries ? under(Method.MIXED_LU, scaling, scaled) : null;
    }

    private @Nullable ScaledFactors under(Method method, Scaling scaling, Dense scaled) {
        boolean loaded = untried != null && scaling.isIdentity();
        SingleFactors factors = untried != null ? untried : new SingleFactors(floats, scaled.rows, false);
        untried = null;
        Survey size = loaded ? survey : factors.load(compute, scaled);
        MixedSolver solver = factors.factor(size)
                ? MixedSolver.of(compute, scaled, scaling.forSides(b).applyTo(b), factors::solve, mostSteps)
                : null;
        if (solver == null) {
            factors.freeWorkingMemory();
            return null;
        }
        // The transposed solves only steer the estimate, so they may stay rough.
        double rcond = ConditionEstimate.reciprocal(
                compute.primitivesFor(scaled),
                scaled.rows,
                size.magnitudes(),
                (x, transposed) -> compute.copy(transposed ? factors.solveTransposed(x) : solver.estimate(x), x));
        return ScaledFactors.isClearlyNonsingular(scaled, rcond)
                ? new ScaledFactors(method, scaling, scaled, rcond, MixedSolver.contraction(rcond), solver, null)
                : null;
    }
}
