package io.dyad.validation;

import io.dyad.Matrix;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactLeastSquares;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.Field;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** A weighted fit by the normal equations, in fractions. */
final class ExactFit {
    final ExactMatrix x;
    final int rank;
    final int freedom;
    private final ExactMatrix nullSpace;
    private final ExactMatrix inverse;

    /** rᵀWr, on its diagonal. */
    private final ExactMatrix squares;

    ExactFit(Matrix a, Matrix b, double[] weights) {
        ExactMatrix design = Oracle.exact(a);
        ExactMatrix weighted = weighted(design, weights).transpose();
        ExactMatrix normal = weighted.times(design);
        ExactLeastSquares fit = Exact.leastSquares(normal, weighted.times(Oracle.exact(b)));
        x = fit.x();
        rank = fit.rank();
        freedom = (int) Arrays.stream(weights).filter(weight -> weight > 0).count() - rank;
        nullSpace = fit.nullSpace();
        inverse = Exact.pseudoInverse(normal);
        ExactMatrix residuals = Oracle.exact(b).minus(design.times(x));
        squares = weighted(residuals, weights).transpose().times(residuals);
    }

    private static ExactMatrix weighted(ExactMatrix a, double[] weights) {
        return ExactMatrix.of(
                Field.RATIONALS, a.rows(), a.columns(), (i, j) -> a.get(i, j).multiply(BigFraction.from(weights[i])));
    }

    boolean hasStandardError(int j) {
        return freedom > 0
                && IntStream.range(0, nullSpace.columns())
                        .allMatch(k -> nullSpace.get(j, k).signum() == 0);
    }

    double covariance(int i, int j, int side) {
        return hasStandardError(i) && hasStandardError(j)
                ? decimal(inverse.get(i, j))
                        .multiply(decimal(squares.get(side, side).divide(freedom)))
                        .doubleValue()
                : Double.NaN;
    }

    private static BigDecimal decimal(BigFraction value) {
        return new BigDecimal(value.getNumerator())
                .divide(new BigDecimal(value.getDenominator()), MathContext.DECIMAL128);
    }
}
