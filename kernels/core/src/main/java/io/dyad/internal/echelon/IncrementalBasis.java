package io.dyad.internal.echelon;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.rank.MaxVolumeExchange;
import java.util.Arrays;

/**
 * Takes vectors one at a time and keeps those that are independent of the ones before, by Gauss–Jordan exchange steps.
 *
 * <p>Read as equations, the kept vectors bind one unknown each. Row t of an exchange table gives the t-th bound unknown
 * in terms of the free unknowns and, in the bound columns, of the equations' right sides. A new vector, rewritten in
 * those terms, shows both what is new in it and which combination of the kept ones makes up the rest.
 */
public final class IncrementalBasis {
    private final Compute compute;
    private final int length;
    private final int[] bound;
    private final boolean[] isBound;
    private Dense table;
    private int rank;

    public IncrementalBasis(Compute compute, int length) {
        this.compute = compute;
        this.length = length;
        bound = new int[length];
        isBound = new boolean[length];
        table = Dense.zeros(1, length);
    }

    public int rank() {
        return rank;
    }

    public boolean isBound(int unknown) {
        return isBound[unknown];
    }

    /** Keeps a vector, and returns the unknown that it binds; −1 if an error of {@code noise} in each explains it. */
    int offer(double[] vector, double noise) {
        double[] expressed = express(Dense.wrap(length, 1, vector));
        int column = pivotAbove(expressed, noise);
        if (column >= 0) {
            keep(expressed, column);
        }
        return column;
    }

    /** Rewrites a column: what is new in it at the free unknowns, and the kept vectors' weights at the bound ones. */
    public double[] express(Dense vector) {
        double[] atBound = new double[rank];
        Arrays.setAll(atBound, t -> -vector.get(bound[t], 0));
        double[] expressed = new double[length];
        Arrays.setAll(expressed, j -> isBound[j] ? 0 : vector.get(j, 0));
        compute.subtractProduct(kept().transposed(), atBound, 0, expressed, 0);
        return expressed;
    }

    /** The table's largest entry, by which it can magnify its own rounding. */
    public double largest() {
        return Norms.largest(compute.primitivesFor(kept()), kept());
    }

    /** The weights of the combination of kept vectors that equals a column at the bound unknowns. */
    public Dense weights(Dense vector) {
        double[] expressed = express(vector);
        return Dense.of(rank, 1, (t, unused) -> expressed[bound[t]]);
    }

    /** A rewritten vector, from the weights of a combination and what that leaves of it. */
    public double[] withWeights(Dense left, Dense weights) {
        double[] expressed = new double[length];
        Arrays.setAll(expressed, j -> left.get(j, 0));
        for (int t = 0; t < rank; t++) {
            expressed[bound[t]] = weights.get(t, 0);
        }
        return expressed;
    }

    /** Where a rewritten vector's largest new entry is; −1 if an error of {@code noise} in each vector explains it. */
    public int pivotAbove(double[] expressed, double noise) {
        int column = -1;
        double largest = 0;
        for (int j = 0; j < length; j++) {
            if (!isBound[j] && Math.abs(expressed[j]) > largest) {
                largest = Math.abs(expressed[j]);
                column = j;
            }
        }
        return column >= 0 && largest > noise * amplification(expressed) * nullVectorLength(column) ? column : -1;
    }

    /** √(1 + ‖w‖²) for the weights w, by which errors in the kept vectors grow in a rewritten one. */
    public double amplification(double[] expressed) {
        double squares = 1;
        for (int t = 0; t < rank; t++) {
            squares += expressed[bound[t]] * expressed[bound[t]];
        }
        return Math.sqrt(squares);
    }

    /**
     * e + |T|ᵀe for the table T: bounds the errors at a rewritten vector's free unknowns, given errors e in its
     * entries.
     */
    public double[] reach(double[] errors) {
        double[] reach = errors.clone();
        for (int t = 0; t < rank; t++) {
            double error = errors[bound[t]];
            for (int j = 0, at = table.index(t, 0); j < length && error != 0; j++) {
                reach[j] += error * Math.abs(table.data[at + j]);
            }
        }
        return reach;
    }

    /** Keeps a rewritten vector, which binds the given unknown. */
    public void keep(double[] expressed, int column) {
        table = compute.withRoomFor(table, rank + 1, length);
        System.arraycopy(expressed, 0, table.data, table.index(rank, 0), length);
        bound[rank++] = column;
        isBound[column] = true;
        MaxVolumeExchange.exchange(compute.primitivesFor(table), kept(), rank - 1, column);
    }

    private double nullVectorLength(int column) {
        double squares = 1;
        for (int t = 0; t < rank; t++) {
            squares += table.get(t, column) * table.get(t, column);
        }
        return Math.sqrt(squares);
    }

    /** The solution whose free unknowns are zero, for a column with the kept vectors' right sides. */
    public Dense solve(Dense sides) {
        double[] byUnknown = new double[length];
        for (int t = 0; t < rank; t++) {
            byUnknown[bound[t]] = -sides.get(t, 0);
        }
        double[] values = new double[rank];
        compute.subtractProduct(kept(), byUnknown, 0, values, 0);
        Dense x = Dense.zeros(length, 1);
        for (int t = 0; t < rank; t++) {
            x.set(bound[t], 0, values[t]);
        }
        return x;
    }

    public Coordinates coordinates() {
        int[] order = RowSwaps.orderStartingWith(Arrays.copyOf(bound, rank), length);
        return new Coordinates(order, Dense.of(rank, length - rank, (t, j) -> -table.get(t, order[rank + j])));
    }

    private Dense kept() {
        return table.block(0, 0, rank, length);
    }
}
