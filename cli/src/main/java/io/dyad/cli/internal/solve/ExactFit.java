package io.dyad.cli.internal.solve;

import io.dyad.Matrix;
import io.dyad.cli.internal.output.Table;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactLeastSquares;
import io.dyad.exact.ExactMatrix;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** A fit in fractions. The roots of weights are seldom rational, so with weights it solves the normal equations. */
final class ExactFit {
    /** Each side's rᵀWr. */
    final List<BigFraction> squares;

    private final ExactMatrix a;
    private final @Nullable ExactMatrix weights;
    private final ExactLeastSquares fit;
    private final int freedom;
    private @Nullable Table errors;

    /** Takes the weights as a column. */
    ExactFit(ExactMatrix a, ExactMatrix b, @Nullable ExactMatrix weights) {
        this.a = a;
        this.weights = weights;
        IntStream sides = IntStream.range(0, b.columns());
        if (weights == null) {
            fit = Exact.leastSquares(a, b);
            squares = sides.mapToObj(fit::squaredResidualNorm).toList();
        } else {
            fit = Exact.leastSquares(innerProducts(a, a), innerProducts(a, b));
            ExactMatrix residuals = b.minus(a.times(fit.x()));
            ExactMatrix products = innerProducts(residuals, residuals);
            squares = sides.mapToObj(side -> products.get(side, side)).toList();
        }
        freedom = (int) IntStream.range(0, a.rows())
                        .filter(i -> weights == null || weights.get(i, 0).signum() > 0)
                        .count()
                - fit.rank();
    }

    /** UᵀWV. */
    private ExactMatrix innerProducts(ExactMatrix u, ExactMatrix v) {
        ExactMatrix w = weights;
        return u.transpose()
                .times(
                        w == null
                                ? v
                                : ExactMatrix.of(
                                        v.field(),
                                        v.rows(),
                                        v.columns(),
                                        (i, j) -> v.get(i, j).multiply(w.get(i, 0))));
    }

    Estimates estimates() {
        return new Estimates(
                Table.of(fit.x()),
                fit.rank(),
                false,
                true,
                squares.stream().map(ExactFit::root).toList(),
                freedom,
                this::standardErrors,
                () -> Table.of(fit.nullSpace()));
    }

    private Table standardErrors() {
        if (errors == null) {
            int sides = squares.size();
            double[] values = new double[a.columns() * sides];
            Arrays.fill(values, Double.NaN);
            if (freedom > 0) {
                ExactMatrix inverse = Exact.pseudoInverse(innerProducts(a, a));
                ExactMatrix vectors = fit.nullSpace();
                for (int j = 0; j < a.columns(); j++) {
                    int row = j;
                    boolean determined = IntStream.range(0, vectors.columns())
                            .allMatch(k -> vectors.get(row, k).signum() == 0);
                    for (int side = 0; determined && side < sides; side++) {
                        values[j * sides + side] = root(
                                inverse.get(j, j).multiply(squares.get(side)).divide(freedom));
                    }
                }
            }
            errors = Table.of(Matrix.rowMajor(a.columns(), sides, values));
        }
        return errors;
    }

    /** In decimals, since the square may be out of a double's range. */
    private static double root(BigFraction square) {
        return new BigDecimal(square.getNumerator())
                .divide(new BigDecimal(square.getDenominator()), MathContext.DECIMAL128)
                .sqrt(MathContext.DECIMAL128)
                .doubleValue();
    }
}
