package io.dyad.internal.rank;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import java.util.Arrays;

/**
 * Takes vectors one at a time and keeps those that are independent of the ones before.
 *
 * <p>Read as equations, the kept vectors bind one unknown each. Row t of an exchange table gives the t-th bound unknown
 * in terms of the free unknowns and, in the bound columns, of the equations' right sides. A new vector, rewritten in
 * those terms, shows both what is new in it and which combination of the kept ones makes up the rest.
 */
public final class Sieve {
    private final Compute compute;
    private final int length;
    private final int[] bound;
    private final boolean[] isBound;
    private Dense table;
    private int rank;
    private double amplification = 1;

    public Sieve(Compute compute, int length) {
        Dense.entries(length + 1, length);
        this.compute = compute;
        this.length = length;
        bound = new int[length];
        isBound = new boolean[length];
        table = Dense.zeros(1, length);
    }

    public int rank() {
        return rank;
    }

    /** Keeps a vector, and returns the unknown that it binds; −1 if an error of {@code noise} in each explains it. */
    public int offer(double[] vector, double noise) {
        if (rank == table.rows) {
            Dense larger = Dense.zeros(Math.min(length + 1, 2 * rank), length);
            compute.copy(table, larger.block(0, 0, rank, length));
            table = larger;
        }
        double[] weights = new double[rank];
        Arrays.setAll(weights, t -> -vector[bound[t]]);
        for (int j = 0; j < length; j++) {
            table.set(rank, j, isBound[j] ? 0 : vector[j]);
        }
        compute.subtractProduct(kept().transposed(), weights, 0, table.data, table.index(rank, 0));
        int column = -1;
        double largest = 0;
        double squares = 1;
        for (int j = 0; j < length; j++) {
            double entry = table.get(rank, j);
            if (isBound[j]) {
                squares += entry * entry;
            } else if (Math.abs(entry) > largest) {
                largest = Math.abs(entry);
                column = j;
            }
        }
        // The kept vectors' errors reach the residual through the weights of the combination.
        amplification = Math.sqrt(squares);
        if (column < 0 || !(largest > noise * amplification * nullVectorLength(column))) {
            return -1;
        }
        bound[rank++] = column;
        isBound[column] = true;
        ExchangeTable.exchange(compute.primitivesFor(table), kept(), rank - 1, column);
        return column;
    }

    private double nullVectorLength(int column) {
        double squares = 1;
        for (int t = 0; t < rank; t++) {
            squares += table.get(t, column) * table.get(t, column);
        }
        return Math.sqrt(squares);
    }

    /** For the vector just turned away: the factor by which its combination magnifies errors. */
    public double amplification() {
        return amplification;
    }

    /** For the vector just turned away: the right side that the kept ones imply, given theirs by bound unknown. */
    public double impliedSide(double[] sides) {
        double[] negated = new double[1];
        compute.subtractProduct(table.block(rank, 0, 1, length), sides, 0, negated, 0);
        return -negated[0];
    }

    /** The solution whose free unknowns are zero, given the right sides by bound unknown. */
    public double[] solution(double[] sides) {
        double[] negated = new double[rank];
        compute.subtractProduct(kept(), sides, 0, negated, 0);
        double[] x = new double[length];
        for (int t = 0; t < rank; t++) {
            x[bound[t]] = 0 - negated[t];
        }
        return x;
    }

    public Coordinates coordinates() {
        int[] order = Coordinates.orderStartingWith(Arrays.copyOf(bound, rank), length);
        return new Coordinates(order, Dense.of(rank, length - rank, (t, j) -> -table.get(t, order[rank + j])));
    }

    private Dense kept() {
        return table.block(0, 0, rank, length);
    }
}
