package io.dyad.internal.inertia;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.NotPositiveDefiniteException;
import io.dyad.internal.cholesky.CholeskyFactors;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Symmetry;
import io.dyad.internal.doubt.Doubt;
import io.dyad.internal.lu.InverseIteration;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/** The Cholesky factors of a caller's matrix, once it is known to be definite beyond its rounding. */
public final class CholeskyDriver {
    /** An eigenvalue at the rounding stands far under the others, so the second step has it. */
    private static final int INVERSE_STEPS = 2;

    private CholeskyDriver() {}

    /** Factors (A + Aᵀ)/2. */
    public static CholeskyFactors factor(Compute compute, Dense a) {
        Dense upper = Symmetry.upperIfHolds(compute, a);
        double skew = upper == null ? skewNoise(compute, a) : 0;
        upper = upper == null ? Symmetry.part(compute, a) : upper;
        Scaling scaling = Scaling.ofDiagonalIfExtreme(a);
        scaling.applyInPlace(upper);
        CholeskyFactors factors = new CholeskyFactors(compute, upper);
        // Any entry that is not finite has spoilt a pivot, or is an infinite one.
        if (!factors.isWhole() || !Double.isFinite(compute.primitivesFor(a).largest(a.rows, factors.diagonal, 0))) {
            compute.requireFinite("the matrix", a);
            throw new NotPositiveDefiniteException(factors.steps, "is not positive");
        }
        int cancelled = factors.mostCancelled(Doubt.GROSS);
        // Each of up to n terms rounds an entry by ε times the diagonal.
        if (cancelled >= 0 && !(smallestEigenvalue(factors) > Math.max(Math.max(10, a.rows) * EPSILON, skew))) {
            throw new NotPositiveDefiniteException(cancelled, "is within the rounding of zero");
        }
        factors.undo(scaling);
        return factors;
    }

    /** As inertia does, refuses a skew part that rounding cannot explain, and returns what a slight one makes count as zero. */
    private static double skewNoise(Compute compute, Dense a) {
        compute.requireFinite("the matrix", a);
        Dense scaled = Scaling.ofDiagonal(a).applyTo(a);
        double skew = Symmetry.skewShare(compute, scaled);
        if (!(skew <= Dense.SQRT_EPSILON)) {
            // Whether a larger share is rounding depends on the condition. This throws if it is not.
            InertiaDriver.of(compute, a);
        }
        return InertiaDriver.countedAsZero(skew) * Norms.frobenius(compute.primitivesFor(a), scaled);
    }

    /** That of DAD with a diagonal of ones, by inverse iteration. */
    private static double smallestEigenvalue(CholeskyFactors factors) {
        Primitives primitives = factors.compute.primitivesFor(factors.upper);
        double[] roots = Arrays.stream(factors.diagonal).map(Math::sqrt).toArray();
        return InverseIteration.after(INVERSE_STEPS, primitives, roots.length, (x, number) -> {
            Arrays.setAll(x, k -> x[k] * roots[k]);
            factors.solveInPlace(Dense.wrap(x.length, 1, x));
            Arrays.setAll(x, k -> x[k] * roots[k]);
            return InverseIteration.shrink(primitives, x);
        });
    }
}
