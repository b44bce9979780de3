package io.dyad.complex;

import io.dyad.Solution;
import io.dyad.Solutions;
import io.dyad.complex.internal.Interleaved;
import io.dyad.complex.internal.NullSpace;
import io.dyad.complex.internal.Verdicts;
import java.util.Arrays;
import java.util.Optional;

/** Every solution of AX = B: {@link #x} plus any complex combination of {@link #nullSpace}. Immutable. */
public final class ComplexSolution {
    private final Solution real;
    private final ComplexMatrix x;
    private final int[] free;

    ComplexSolution(Solution real) {
        this.real = real;
        int[] parts = real.freeUnknowns();
        if (NullSpace.arePaired(parts)) {
            x = new ComplexMatrix(Interleaved.ofPlanar(real.x()));
            free = Arrays.stream(parts).map(part -> part / 2).distinct().toArray();
        } else {
            NullSpace space = new NullSpace(real.nullSpace(), parts);
            x = new ComplexMatrix(space.withFreeAtZero(real.x()));
            free = space.free();
        }
    }

    /** The name of the backend that made this. */
    public String backend() {
        return real.backend();
    }

    /** A's rank: after equilibrating its rows and columns, unless a tolerance was given. */
    public int rank() {
        return Verdicts.rank(real.rank());
    }

    /** How the embedded matrix was factored, as in {@link Solution#method}. A Hermitian, definite one takes Cholesky. */
    public String method() {
        return real.method();
    }

    /** How many solutions there are; none if any right side has none. */
    public Solutions solutions() {
        return real.solutions();
    }

    /** How many solutions one column of B has. */
    public Solutions solutions(int side) {
        return real.solutions(side);
    }

    /** A solution for each column of B, with its free unknowns at zero. A column that has none is NaN. */
    public ComplexMatrix x() {
        return x;
    }

    /** The unknowns that may take any value. */
    public int[] freeUnknowns() {
        return free.clone();
    }

    /** A basis of A's null space: for each free unknown a column, which is 1 there and 0 at the other free ones. */
    public ComplexMatrix nullSpace() {
        return new ComplexMatrix(new NullSpace(real.nullSpace(), real.freeUnknowns()).vectors());
    }

    /** That of the embedded system: the relative change to the data that would make x exact. */
    public double backwardError() {
        return real.backwardError();
    }

    /** Whether the verdict is in doubt, as for a real matrix or because the embedded matrix's rank is odd. */
    public boolean ambiguous() {
        return doubt().isPresent();
    }

    /** Why it is {@link #ambiguous}, in words for people. */
    public Optional<String> doubt() {
        return Verdicts.doubt(real.doubt(), real.rank());
    }

    /** Estimates the reciprocal condition number of what was solved, equilibrated and embedded. */
    public double rcond() {
        return real.rcond();
    }

    /** Bounds the largest ‖x − x*‖∞ / ‖x*‖∞ among the right sides, by moduli. It is infinite when unknown, as in {@link Solution#forwardError}. */
    public double forwardError() {
        return Verdicts.byModulus(real.forwardError());
    }
}
