package io.dyad.internal.refine;

import io.dyad.internal.dense.Dense;
import java.util.List;

/** Roughly solves a system for the sides that it is given, into a new matrix. */
@FunctionalInterface
public interface Solver {
    Dense apply(Dense sides);

    /** The same, where only the solution's size matters. */
    default Dense estimate(Dense sides) {
        return apply(sides);
    }

    /** The same for the sides that are to be refined. A solver that was made for them may have the answer already. */
    default Dense start(Dense sides) {
        return apply(sides);
    }

    /** The same for the residuals of these iterates. One that takes steps may stop once an error is negligible to its own. */
    default Dense correct(Dense residuals, List<Iterate> iterates) {
        return apply(residuals);
    }
}
