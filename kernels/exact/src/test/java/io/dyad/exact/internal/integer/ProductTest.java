package io.dyad.exact.internal.integer;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.exact.internal.work.Meter;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ProductTest {
    private final Random random = new Random(1);

    /** Every third matrix has only the largest magnitude, with one sign, which fills each sum to its bound. */
    private IntegerMatrix matrix(int rows, int columns, int bits) {
        BigInteger largest = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
        BigInteger same = random.nextBoolean() ? largest : largest.negate();
        boolean extreme = random.nextInt(3) == 0;
        return IntegerMatrix.of(
                rows,
                columns,
                (i, j) -> extreme ? same : new BigInteger(bits, random).subtract(new BigInteger(bits, random)));
    }

    private static void assertIsProduct(IntegerMatrix c, IntegerMatrix a, IntegerMatrix b) {
        assertThat(List.of(c.rows, c.columns)).containsExactly(a.rows, b.columns);
        for (int i = 0; i < c.rows; i++) {
            for (int j = 0; j < c.columns; j++) {
                BigInteger sum = BigInteger.ZERO;
                for (int k = 0; k < a.columns; k++) {
                    sum = sum.add(a.get(i, k).multiply(b.get(k, j)));
                }
                assertThat(c.get(i, j)).isEqualTo(sum);
            }
        }
    }

    @Test
    void everyWayGivesTheProductForAnyShapeAndLength() {
        int[] lengths = {0, 1, 7, 22, 25, 26, 27, 31, 45, 52, 53, 61, 62, 63, 64, 65, 333};
        for (int left : lengths) {
            for (int right : lengths) {
                int inner = random.nextInt(8) == 0 ? 255 : random.nextInt(9);
                IntegerMatrix a = matrix(random.nextInt(7), inner, left);
                IntegerMatrix b = matrix(inner, random.nextInt(7), right);
                assertIsProduct(Meter.run("", 0, meter -> IntegerProduct.onTile(a, b, meter)), a, b);
                assertIsProduct(Meter.run("", 0, meter -> IntegerProduct.byTerms(a, b, meter)), a, b);
                assertIsProduct(Strassen.oneLevel(a, b, (x, y) -> Strassen.oneLevel(x, y, IntegerProduct::of)), a, b);
            }
        }
    }

    @Test
    void strassenTakesOverAboveItsCrossover() {
        IntegerMatrix a = matrix(4, 7, 30_000);
        IntegerMatrix b = matrix(7, 6, 30_000);
        assertThat(Strassen.pays(a, b)).isTrue();
        assertIsProduct(Strassen.product(a, b), a, b);
        assertThat(Strassen.pays(matrix(40, 40, 7), matrix(40, 40, 7))).isFalse();
    }

    @Test
    void oneLongEntryDoesNotMakePlanesOfAll() {
        IntegerMatrix a = IntegerMatrix.of(200, 200, (i, j) -> BigInteger.ONE.shiftLeft(i + j == 0 ? 100_000 : 3));
        assertThat(IntegerProduct.isForTile(a, matrix(200, 200, 7))).isFalse();
    }
}
