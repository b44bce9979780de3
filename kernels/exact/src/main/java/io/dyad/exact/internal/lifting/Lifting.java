package io.dyad.exact.internal.lifting;

import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.modular.SmallModulus;
import io.dyad.exact.internal.work.Meter;
import io.dyad.exact.internal.work.Tile;
import io.dyad.internal.dense.Dense;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * Dixon's p-adic lifting for A·X = d·B, where A is a basis's columns. Each step finds a digit of X from the pivots' rows
 * and divides the residual of all rows by p. After t steps A·X + pᵗ·residual = d·B holds exactly, so a residual of zero
 * proves X, and one that p does not divide proves that there is no X.
 */
final class Lifting {
    private final SmallModulus prime;
    private final Digits a;
    private final Dense negatedInverse;
    private final Digits b;
    private final Dense multiplier;

    // The residual is the sum of these two: what is left of d·B, and of −A·X.
    private final Digits sides;
    private final Digits products;

    private final Dense low;
    private final Dense digit;
    private final boolean[] refuted;
    private int steps;

    /** Takes B with its rows in the basis's order. */
    Lifting(Basis basis, IntegerMatrix b, BigInteger d) {
        prime = basis.prime;
        a = basis.digits.get();
        negatedInverse = basis.negatedInverse.get();
        this.b = Digits.of(b, prime);
        multiplier = Digits.of(IntegerMatrix.of(1, 1, (i, j) -> d), prime).cells;
        sides = this.b.zeros(b.columns);
        products = a.zeros(b.columns);
        low = Dense.zeros(b.rows, b.columns);
        digit = Dense.zeros(basis.rank, b.columns);
        refuted = new boolean[b.columns];
    }

    /** What a step costs for one column. */
    static double stepCost(Basis basis) {
        return 2.0 * basis.rank * (basis.rank + basis.digits.get().cells.rows);
    }

    /** The next digit of X. The step after it overwrites it. */
    Dense step() {
        Meter.checkInterrupt();
        if (steps < multiplier.rows) {
            sides.add(multiplier.get(steps, 0), b);
        }
        steps++;
        sides.shift(low);
        for (int i = 0; i < low.rows; i++) {
            for (int j = 0, at = products.lowest(i), from = low.index(i, 0); j < low.columns; j++) {
                products.cells.data[at + j] += low.data[from + j];
                low.data[from + j] = prime.reduce(products.cells.data[at + j]);
            }
        }
        Arrays.fill(digit.data, 0);
        Tile.subtractProduct(negatedInverse, low.block(0, 0, digit.rows, low.columns), digit);
        prime.reduce(digit);
        Tile.subtractProduct(a.cells, digit, products.cells);
        products.shift(low);
        for (int i = 0; i < low.rows; i++) {
            for (int j = 0, at = low.index(i, 0); j < low.columns; j++) {
                if (low.data[at + j] != 0) {
                    refuted[j] = true;
                }
            }
        }
        return digit;
    }

    /** Whether the basis is proved not to span a column. */
    boolean isRefuted(int column) {
        return refuted[column];
    }

    /** Whether the digits so far are proved to be all of a column of X. */
    boolean isSolved(int column) {
        return !refuted[column] && steps >= multiplier.rows && products.isZero(column) && sides.isZero(column);
    }

    /** By how many steps the end of the residual may trail that of X. */
    int trail() {
        return multiplier.rows + a.longest() + b.longest();
    }
}
