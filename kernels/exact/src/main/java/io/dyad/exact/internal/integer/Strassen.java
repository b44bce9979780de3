package io.dyad.exact.internal.integer;

import io.dyad.exact.internal.work.Meter;
import java.util.function.BinaryOperator;

/** Strassen's product: seven products of half the size for eight. An odd size is padded with zeros. */
public final class Strassen {
    /** On the tile, a level pays when the shortest side, times the planes of the shorter entries, is at least this. */
    private static final int CROSSOVER = 8192;

    /** The same where all sums are of longs, and so cost less. */
    private static final int WORD_CROSSOVER = 6000;

    /** Term by term, it pays when the shortest side, times the bits of the shorter entries, is at least this. */
    private static final int TERM_CROSSOVER = 16384;

    /** Padding a shorter side adds more than is saved. */
    private static final int LEAST_ODD_SIDE = 32;

    private Strassen() {}

    public static IntegerMatrix product(IntegerMatrix a, IntegerMatrix b) {
        return pays(a, b) ? oneLevel(a, b, Strassen::product) : IntegerProduct.of(a, b);
    }

    static boolean pays(IntegerMatrix a, IntegerMatrix b) {
        long side = Math.min(a.rows, Math.min(a.columns, b.columns));
        if (side < 2 || (side % 2 == 1 && side < LEAST_ODD_SIDE)) {
            return false;
        }
        if (!IntegerProduct.isForTile(a, b)) {
            return side * Math.min(a.meanBits(), b.meanBits()) >= TERM_CROSSOVER;
        }
        // The sums are a bit longer, which can take another plane and cost more than the eighth that is saved.
        boolean fewer = 7.5 * Planes.pairs(a.bits + 1, b.bits + 1, (a.columns + 1) / 2)
                < 8.0 * Planes.pairs(a.bits, b.bits, a.columns);
        int planes = Planes.count(Math.min(a.bits, b.bits), Planes.width(a.bits, b.bits, a.columns));
        return fewer && side * planes >= (IntegerProduct.fitsWords(a, b) ? WORD_CROSSOVER : CROSSOVER);
    }

    public static IntegerMatrix oneLevel(IntegerMatrix a, IntegerMatrix b, BinaryOperator<IntegerMatrix> below) {
        double cost = IntegerProduct.cost(a, b);
        return Meter.run(
                "multiply",
                cost,
                meter -> combine(a, b, (x, y) -> {
                    IntegerMatrix product = below.apply(x, y);
                    meter.add(cost / 7);
                    return product;
                }));
    }

    private static IntegerMatrix combine(IntegerMatrix a, IntegerMatrix b, BinaryOperator<IntegerMatrix> times) {
        int m = (a.rows + 1) / 2;
        int k = (a.columns + 1) / 2;
        int n = (b.columns + 1) / 2;
        IntegerMatrix a11 = a.block(0, 0, m, k);
        IntegerMatrix a12 = a.block(0, k, m, k);
        IntegerMatrix a21 = a.block(m, 0, m, k);
        IntegerMatrix a22 = a.block(m, k, m, k);
        IntegerMatrix b11 = b.block(0, 0, k, n);
        IntegerMatrix b12 = b.block(0, n, k, n);
        IntegerMatrix b21 = b.block(k, 0, k, n);
        IntegerMatrix b22 = b.block(k, n, k, n);
        IntegerMatrix p1 = times.apply(a11.plus(a22), b11.plus(b22));
        IntegerMatrix p2 = times.apply(a21.plus(a22), b11);
        IntegerMatrix p3 = times.apply(a11, b12.minus(b22));
        IntegerMatrix p4 = times.apply(a22, b21.minus(b11));
        IntegerMatrix p5 = times.apply(a11.plus(a12), b22);
        IntegerMatrix p6 = times.apply(a21.minus(a11), b11.plus(b12));
        IntegerMatrix p7 = times.apply(a12.minus(a22), b21.plus(b22));
        return IntegerMatrix.join(
                a.rows,
                b.columns,
                p1.plus(p4).minus(p5).plus(p7),
                p3.plus(p5),
                p2.plus(p4),
                p1.minus(p2).plus(p3).plus(p6));
    }
}
