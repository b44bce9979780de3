package io.dyad.hipparchus;

import io.dyad.Dyad;
import java.util.Objects;
import org.hipparchus.linear.MatrixDecomposer;

/** Dyad's speed and verdicts behind Hipparchus's interfaces. */
public final class DyadHipparchus {
    private DyadHipparchus() {}

    /**
     * In place of an {@code LUDecomposer} or a {@code QRDecomposer}, with no threshold to choose. Its solvers solve a square system
     * and fit any other. They throw {@code MathIllegalArgumentException} for a side of the wrong size, and for a matrix whose rank
     * is not full in any units, or is in doubt. They keep a copy of the matrix and are thread-safe. The {@code Dyad} must stay open while they are used.
     */
    public static MatrixDecomposer decomposer(Dyad dyad) {
        Objects.requireNonNull(dyad, "dyad");
        return a -> new Solver(dyad, a);
    }
}
