package io.dyad.internal.rank;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Some vectors in terms of a basis chosen among them. A null space and an echelon form are two views of this. */
public final class Coordinates {
    /** The basis first, then the others. */
    private final int[] order;

    /** Column j holds the coordinates of vector {@code order[rank + j]}. */
    private final Dense others;

    public Coordinates(int[] order, Dense others) {
        this.order = order;
        this.others = others;
    }

    /** From coordinates among vectors that had been multiplied by the given powers of two. Overwrites them. */
    public static Coordinates ofScaled(int[] order, Dense others, IntUnaryOperator exponents) {
        for (int k = 0; k < others.rows; k++) {
            int own = exponents.applyAsInt(order[k]);
            for (int j = 0; j < others.columns; j++) {
                others.set(
                        k, j, Math.scalb(others.get(k, j), own - exponents.applyAsInt(order[others.rows + j])) + 0.0);
            }
        }
        return new Coordinates(order, others);
    }

    public int[] basis() {
        return Arrays.copyOf(order, others.rows);
    }

    /** The indexes outside the basis, rising. */
    public int[] free() {
        return Arrays.stream(order, others.rows, order.length).sorted().toArray();
    }

    public double largest(Primitives primitives) {
        return Norms.largest(primitives, others);
    }

    /** Every vector's coordinates, one to a column, with rows of zeros added up to {@code height}. */
    public Dense matrix(int height) {
        int rank = others.rows;
        Dense matrix = Dense.zeros(height, order.length);
        for (int k = 0; k < rank; k++) {
            matrix.set(k, order[k], 1);
            for (int j = 0; j < others.columns; j++) {
                matrix.set(k, order[rank + j], others.get(k, j));
            }
        }
        return matrix;
    }

    /** The combinations that vanish: for each free index in turn, one that is 1 there and 0 at the other free ones. */
    public Dense nullSpace() {
        int rank = others.rows;
        int[] place = RowSwaps.inverse(order);
        int[] free = free();
        return Dense.of(
                order.length,
                free.length,
                (i, j) -> place[i] < rank ? 0 - others.get(place[i], place[free[j]] - rank) : i == free[j] ? 1 : 0);
    }

    /** The combinations that equal those in X's columns and use the basis alone. */
    public Dense onBasis(Compute compute, Dense x) {
        int rank = others.rows;
        int[] place = RowSwaps.inverse(order);
        Dense moved = compute.multiply(
                others, Dense.of(others.columns, x.columns, (j, side) -> x.get(order[rank + j], side)));
        return Dense.of(
                x.rows, x.columns, (i, side) -> place[i] < rank ? x.get(i, side) + moved.get(place[i], side) : 0);
    }
}
