package io.dyad.internal.scale;

import io.dyad.internal.cpu.FloatKernels;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.lu.ConditionEstimate;
import io.dyad.internal.lu.SingleLu;
import io.dyad.internal.refine.MixedSolver;
import org.jspecify.annotations.Nullable;

/** One try at factors in floats, under the first scaling of a square matrix, which nearly always is the last. */
public final class MixedAttempt {
    private final Compute compute;
    private final Dense b;
    private final double mostSteps;
    private final Survey survey;

    /** Null after the try, so that floats which have failed take no room from the doubles. */
    private @Nullable SingleLu untried;

    /** Rounds A during its survey, in case it needs no scaling. */
    private MixedAttempt(Compute compute, FloatKernels floats, Dense a, Dense b) {
        this.compute = compute;
        this.b = b;
        mostSteps = floats.stepsPerLu(a.rows, b.columns);
        untried = new SingleLu(floats.beside(compute.host), a.rows);
        survey = untried.load(compute, a);
    }

    /** Null unless the backend has kernels for floats, and they pay for a system of this shape. */
    public static @Nullable MixedAttempt ifItPays(Compute compute, Dense a, Dense b) {
        FloatKernels floats = compute.isOnCpu() ? compute.cpu.floats() : null;
        return floats != null && a.rows == a.columns && floats.payFor(a.rows, b.columns)
                ? new MixedAttempt(compute, floats, a, b)
                : null;
    }

    public Survey survey() {
        return survey;
    }

    /** Null if floats cannot show that the matrix is clearly nonsingular, or have been tried. */
    @Nullable
    ScaledFactors under(Scaling scaling, Dense scaled) {
        SingleLu factors = untried;
        untried = null;
        if (factors == null) {
            return null;
        }
        Survey size = scaling.isIdentity() ? survey : factors.load(compute, scaled);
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
                ? new ScaledFactors(
                        Method.MIXED_LU, scaling, scaled, rcond, MixedSolver.contraction(rcond), solver, null)
                : null;
    }
}
