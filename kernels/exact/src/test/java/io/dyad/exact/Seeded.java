package io.dyad.exact;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Seeded exact matrices. */
final class Seeded {
    static final Field Q = Field.RATIONALS;

    private Seeded() {}

    static ExactMatrix rows(long[]... rows) {
        return ExactMatrix.of(Q, rows);
    }

    static long[] row(long... values) {
        return values;
    }

    /** Small fractions, a third of them zero. */
    static ExactMatrix random(Random random, Field field, int m, int n) {
        return ExactMatrix.of(
                field,
                m,
                n,
                (i, j) -> random.nextInt(3) == 0
                        ? BigFraction.ZERO
                        : BigFraction.of(random.nextInt(19) - 9, 1 + 2 * random.nextInt(2)));
    }

    /** An integer matrix of determinant 1. */
    static ExactMatrix unimodular(Random random, int n) {
        Supplier<ExactMatrix> triangle =
                () -> ExactMatrix.of(Q, n, n, (i, j) -> BigFraction.of(i == j ? 1 : i > j ? random.nextInt(5) - 2 : 0));
        return triangle.get().times(triangle.get().transpose());
    }

    static ExactMatrix diagonal(List<BigFraction> values) {
        return ExactMatrix.of(Q, values.size(), values.size(), (i, j) -> i == j ? values.get(i) : BigFraction.ZERO);
    }

    static int[] all(int n) {
        return IntStream.range(0, n).toArray();
    }
}
