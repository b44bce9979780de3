package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.stream.IncrementalSystem;

/**
 * The solutions of a system that arrives one equation at a time. Memory and the time for an equation are O(n²) for n
 * unknowns, however many go by. Not thread-safe.
 *
 * <p>Each equation is judged against those before it. By default the units of equations and unknowns do not matter; a
 * relative tolerance is a share of each equation's own length. A verdict is never revised, so where it is {@link
 * #ambiguous}, {@link Dyad#solve} on the whole system is the better judge.
 */
public final class EquationStream {
    /** What an equation adds to those before it. */
    public enum Verdict {
        /** It is independent, and binds one more unknown. */
        NEW,
        /** It follows from them. */
        REDUNDANT,
        /** Its left side follows from them but its right side differs. It is left out. */
        CONTRADICTORY
    }

    private final Compute compute;
    private final IncrementalSystem equations;
    private final int unknowns;

    EquationStream(Compute compute, int unknowns, Tolerance tolerance) {
        this.compute = compute;
        this.unknowns = unknowns;
        equations =
                new IncrementalSystem(compute, unknowns, tolerance.isDefault() ? null : tolerance.request(1, unknowns));
    }

    /** The name of the backend that this was made by. */
    public String backend() {
        return compute.backend;
    }

    /** Adds the equation coefficients·x = 0. */
    public Verdict add(double[] coefficients) {
        return add(coefficients, 0);
    }

    /** Adds the equation coefficients·x = side. One that is refused as misuse changes nothing. */
    public Verdict add(double[] coefficients, double side) {
        Checks.length("an equation", unknowns, coefficients.length);
        compute.requireFinite("the equation", Dense.wrap(1, coefficients.length, coefficients));
        if (!Double.isFinite(side)) {
            throw new IllegalArgumentException("the right side is " + side + ": it must be finite");
        }
        return equations.add(coefficients, side);
    }

    /**
     * Whether the last verdict, or that on an equation that was kept, is in doubt: it is near the default tolerance, or
     * rests on entries that may be rounding noise. A tolerance of your own settles that.
     */
    public boolean ambiguous() {
        return equations.inDoubt();
    }

    /** How many equations were new. */
    public int rank() {
        return equations.rank();
    }

    /** A solution of the equations that were not left out, n×1, with its free unknowns at zero. */
    public Matrix x() {
        return new Matrix(compute.requireInRange("the solution", equations.x()));
    }

    /** The unknowns that may still take any value. */
    public int[] freeUnknowns() {
        return equations.coordinates().free();
    }

    /** A basis of the null space of the equations so far, as in {@link Solution#nullSpace}. */
    public Matrix nullSpace() {
        return new Matrix(equations.coordinates().nullSpace());
    }
}
