package io.dyad.exact;

import static io.dyad.exact.Seeded.Q;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LeastSquaresTest {
    /** The four conditions leave only one matrix. */
    @Test
    void thePseudoInverseMeetsPenrosesConditionsAndGivesTheFit() {
        Random random = new Random(7);
        for (int trial = 0; trial < 300; trial++) {
            int m = random.nextInt(6);
            int inner = random.nextInt(6);
            ExactMatrix a =
                    Seeded.random(random, Q, m, inner).times(Seeded.random(random, Q, inner, random.nextInt(6)));
            ExactMatrix x = Exact.pseudoInverse(a);
            assertThat(a.times(x).times(a)).isEqualTo(a);
            assertThat(x.times(a).times(x)).isEqualTo(x);
            assertThat(a.times(x)).isEqualTo(a.times(x).transpose());
            assertThat(x.times(a)).isEqualTo(x.times(a).transpose());

            ExactMatrix b = Seeded.random(random, Q, m, 2);
            ExactLeastSquares fit = Exact.leastSquares(a, b);
            ExactMatrix residual = b.minus(a.times(x).times(b));
            assertThat(fit.x()).isEqualTo(x.times(b));
            assertThat(fit.squaredResidualNorm(1))
                    .isEqualTo(residual.transpose().times(residual).get(1, 1));
            assertThat(fit.nullSpace().columns()).isEqualTo(a.columns() - fit.rank());
        }
    }

    @Test
    void otherFieldsAndSidesOfTheWrongLengthAreRefused() {
        ExactMatrix modular = ExactMatrix.identity(Field.modulo(BigInteger.TWO), 2);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Exact.leastSquares(modular, modular))
                .withMessageContaining("needs the rationals");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Exact.pseudoInverse(modular))
                .withMessageContaining("needs the rationals");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Exact.leastSquares(ExactMatrix.identity(Q, 2), ExactMatrix.identity(Q, 3)))
                .withMessage("the matrix has 2 rows but the right side has 3");
    }
}
