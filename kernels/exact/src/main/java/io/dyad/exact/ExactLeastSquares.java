package io.dyad.exact;

import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Every x that minimizes ‖Ax − b‖₂: the shortest, {@link #x}, plus any combination of {@link #nullSpace}. Immutable. */
public final class ExactLeastSquares {
    private final ExactRankFactorization factors;
    private final ExactMatrix x;
    private final ExactMatrix residual;

    ExactLeastSquares(ExactMatrix a, ExactMatrix b) {
        a.requireSides(b);
        a.field().requireRational("least squares");
        factors = new ExactRankFactorization(a);
        x = factors.pseudoInverseTimes(factors.left().transpose().times(b));
        residual = b.minus(a.times(x));
    }

    /** The shortest best fit for each column of B. */
    public ExactMatrix x() {
        return x;
    }

    /** A's rank. */
    public int rank() {
        return factors.rank();
    }

    /** ‖Ax − b‖₂² for one column of B. The norm itself is seldom rational. */
    public BigFraction squaredResidualNorm(int side) {
        Objects.checkIndex(side, x.columns());
        return IntStream.range(0, residual.rows())
                .mapToObj(i -> residual.get(i, side).pow(2))
                .reduce(BigFraction.ZERO, BigFraction::add);
    }

    /** A basis of the changes to x that leave the fit as it is. */
    public ExactMatrix nullSpace() {
        return factors.nullSpace();
    }
}
