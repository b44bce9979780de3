package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.Sieve;
import io.dyad.spi.Primitives;
import java.util.Arrays;

/**
 * The solutions of a system that arrives one equation at a time. Memory and the time for an equation are O(n²) for n
 * unknowns, however many go by. Not thread-safe.
 *
 * <p>Each equation is judged against those before it, and a relative tolerance is a share of that equation's own
 * length. A verdict is never revised, so where the rank is in doubt {@link Dyad#solve} on the whole system is the
 * better judge.
 */
public final class EquationStream {
    /** Allows for the rounding in the table, which the default tolerance of a one-off rank need not. */
    private static final double DEFAULT_SLACK = 16;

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
    private final Sieve sieve;
    private final boolean absolute;
    private final double noise;

    /** The right side of the equation that bound each unknown. */
    private final double[] sides;

    private double solutionLength;

    EquationStream(Compute compute, int unknowns, Tolerance tolerance) {
        this.compute = compute;
        Dense.entries(unknowns, unknowns);
        sieve = new Sieve(compute, unknowns);
        sides = new double[unknowns];
        absolute = tolerance.absolutePart() > 0;
        noise = tolerance.absolutePart()
                + tolerance.relativePart(1, unknowns) * (tolerance.isDefault() ? DEFAULT_SLACK : 1);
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
        Checks.length("an equation", sides.length, coefficients.length);
        compute.requireFinite("the equation", Dense.wrap(1, coefficients.length, coefficients));
        if (!Double.isFinite(side)) {
            throw new IllegalArgumentException("the right side is " + side + ": it must be finite");
        }
        Primitives primitives = compute.host.primitives(0);
        double largest = primitives.largest(coefficients.length, coefficients, 0);
        int shift = absolute || largest == 0 ? 0 : -Scaling.exponent(largest);
        double[] row = Arrays.stream(coefficients)
                .map(value -> Math.scalb(value, shift))
                .toArray();
        double scaledSide = Math.scalb(side, shift);
        if (!Double.isFinite(scaledSide)) {
            throw new ArithmeticException("the solution overflows the range of a double; rescale the input");
        }
        double error = absolute ? noise : noise * Norms.length(primitives, row);
        int unknown = sieve.offer(row, error);
        if (unknown >= 0) {
            sides[unknown] = scaledSide;
            solutionLength = Norms.length(primitives, sieve.solution(sides));
            return Verdict.NEW;
        }
        double allowed =
                sieve.amplification() * (error * solutionLength + noise * (absolute ? 1 : Math.abs(scaledSide)));
        return Math.abs(scaledSide - sieve.impliedSide(sides)) <= allowed ? Verdict.REDUNDANT : Verdict.CONTRADICTORY;
    }

    /** How many equations were new. */
    public int rank() {
        return sieve.rank();
    }

    /** A solution of the equations that were not left out, n×1, with its free unknowns at zero. */
    public Matrix x() {
        return new Matrix(compute.requireInRange("the solution", Dense.wrap(sides.length, 1, sieve.solution(sides))));
    }

    /** The unknowns that may still take any value. */
    public int[] freeUnknowns() {
        return sieve.coordinates().free();
    }

    /** A basis of the null space of the equations so far, as in {@link Solution#nullSpace}. */
    public Matrix nullSpace() {
        return new Matrix(sieve.coordinates().nullSpace());
    }
}
