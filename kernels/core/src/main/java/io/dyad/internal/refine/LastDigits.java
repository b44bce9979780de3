package io.dyad.internal.refine;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;

/** The check on a solution from a {@link MixedSolver}, which is accurate only beside the largest unknown. */
public final class LastDigits {
    private LastDigits() {}

    /** Whether each side has the least bound that refinement gives, and no unknown was too faint for the floats. */
    public static boolean hold(Compute compute, Dense a, Refinement refined) {
        for (Iterate side : refined.sides()) {
            if (!(side.error() <= Iterate.leastError(a.columns))) {
                return false;
            }
        }
        return !hasFaintEntry(refined.x()) || meetsEachEquation(compute, a, refined);
    }

    /** An unknown that is under the solver's error, or zero, may have got no correction at all. */
    private static boolean hasFaintEntry(Dense x) {
        double[] largest = Norms.largestByColumn(x);
        for (int j = 0; j < x.rows; j++) {
            for (int k = 0; k < x.columns; k++) {
                if (Math.abs(x.get(j, k)) <= MixedSolver.ACCURACY * largest[k]) {
                    return true;
                }
            }
        }
        return false;
    }

    /** |b − Ax| ≤ ACCURACY²·|A||x| before x was rounded: each row is as accurate in its own terms as two solves make the whole. */
    private static boolean meetsEachEquation(Compute compute, Dense a, Refinement refined) {
        Dense residual = refined.residual();
        Dense terms = compute.terms(a, refined.x());
        for (int i = 0; i < terms.rows; i++) {
            for (int k = 0; k < terms.columns; k++) {
                if (!(Math.abs(residual.get(i, k)) <= MixedSolver.ACCURACY * MixedSolver.ACCURACY * terms.get(i, k))) {
                    return false;
                }
            }
        }
        return true;
    }
}
