package io.dyad.internal.rank;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.lu.DeterminantBound;
import io.dyad.internal.lu.LuFactors;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A finished rank reduction, and what follows from it, in the units and the order of the original matrix. */
public final class RankFactors {
    /** The lines along a matrix's longer side that are copied at once. */
    public static final int PIECE = 1 << 10;

    public final Compute compute;
    public final int rank;
    public final RankEvidence evidence;
    public final Scaling scaling;

    /** The packed factors. Once {@link #compacted}, they stop at the rank along the matrix's longer side. */
    public final Dense lu;

    final int[] rowOrder;
    public final int[] columnOrder;

    /** The scaled matrix, for what {@link #lu} leaves out. */
    private final Dense.@Nullable Entries source;

    private volatile @Nullable Dense pivoted;

    RankFactors(PartialLu state, RankEvidence evidence) {
        this.evidence = evidence;
        compute = state.compute;
        rank = state.rank;
        scaling = state.scaling;
        lu = state.lu;
        rowOrder = state.rowOrder;
        columnOrder = state.columnOrder;
        source = null;
    }

    private RankFactors(RankFactors whole, Dense lu, Dense.Entries source) {
        evidence = whole.evidence;
        compute = whole.compute.onHost();
        rank = whole.rank;
        scaling = whole.scaling;
        rowOrder = whole.rowOrder;
        columnOrder = whole.columnOrder;
        this.lu = lu;
        this.source = source;
    }

    /**
     * Without the long border, which is nearly all the memory of a long matrix's factors. Coordinates then come from the matrix,
     * which must not change while they may be asked for. The factors as a whole are no longer to be had.
     *
     * @param applied the scaling that this copy of the matrix is under already
     */
    public RankFactors compacted(Dense a, Scaling applied) {
        Dense kept = lu.block(0, 0, a.rows > a.columns ? rank : lu.rows, a.columns > a.rows ? rank : lu.columns);
        Scaling rest = scaling.over(applied, a);
        return new RankFactors(this, compute.copy(kept), rest.isIdentity() ? a::get : (i, j) -> rest.scaled(a, i, j));
    }

    public int rows() {
        return rowOrder.length;
    }

    public int columns() {
        return columnOrder.length;
    }

    public int[] basisRows() {
        return Arrays.copyOf(rowOrder, rank);
    }

    public int[] basisColumns() {
        return Arrays.copyOf(columnOrder, rank);
    }

    /** Undoes the common scaling of a magnitude, such as the evidence. */
    public double unscaled(double magnitude) {
        return Math.scalb(magnitude, -scaling.common());
    }

    public double[] pivotMagnitudes() {
        return IntStream.range(0, rank)
                .mapToDouble(k -> unscaled(Math.abs(lu.get(k, k))))
                .toArray();
    }

    /** The common scaling goes to the right factor, so the left one keeps its unit pivots. */
    public Dense left() {
        int[] place = RowSwaps.inverse(rowOrder);
        return Dense.of(
                lu.rows,
                rank,
                (i, k) -> Math.scalb(LuFactors.lower(lu, place[i], k), scaling.common() - scaling.row(i)));
    }

    public Dense right() {
        int[] place = RowSwaps.inverse(columnOrder);
        return Dense.of(
                rank,
                lu.columns,
                (k, j) -> Math.scalb(LuFactors.upper(lu, k, place[j]), -scaling.common() - scaling.column(j)));
    }

    /** left·right under the scaling, which must leave all rows alike. */
    public Dense scaledProduct() {
        int[] place = RowSwaps.inverse(rowOrder);
        Dense right = upperColumns(RowSwaps.inverse(columnOrder));
        Dense product = Dense.zeros(lu.rows, lu.columns);
        for (int top = 0; top < lu.rows; top += PIECE) {
            int first = top;
            Dense left =
                    Dense.of(Math.min(PIECE, lu.rows - top), rank, (i, k) -> LuFactors.lower(lu, place[first + i], k));
            compute.subtractProduct(left, right, product.block(top, 0, left.rows, lu.columns));
        }
        return product.negate();
    }

    /** Turns {@link #lu} itself into the left factor under the scaling. Only a copy that was {@link #compacted} before is of any use afterwards. */
    public Dense intoLeft() {
        Dense left = lu.block(0, 0, lu.rows, rank);
        for (int k = 0; k < rank; k++) {
            Arrays.fill(lu.data, lu.index(k, k), lu.index(k, rank), 0);
            lu.set(k, k, 1);
        }
        int[] order = rowOrder.clone();
        Primitives primitives = compute.primitivesFor(left);
        for (int i = 0; i < order.length; i++) {
            while (order[i] != i) {
                primitives.swap(rank, lu.data, lu.index(i, 0), lu.index(order[i], 0));
                RowSwaps.exchange(order, i, order[i]);
            }
        }
        return left;
    }

    /** Columns of U under the scaling, by their places in {@link #columnOrder}. */
    public Dense upperColumns(int[] places) {
        Dense.Entries a = source;
        if (a == null || lu.columns == columns()) {
            return Dense.of(rank, places.length, (k, j) -> LuFactors.upper(lu, k, places[j]));
        }
        Dense upper = Dense.of(rank, places.length, (k, j) -> a.at(rowOrder[k], columnOrder[places[j]]));
        compute.solve(Triangle.LOWER, lu, upper);
        for (int j = 0; j < places.length; j++) {
            for (int k = 0; places[j] < rank && k < rank; k++) {
                upper.set(k, j, LuFactors.upper(lu, k, places[j]));
            }
        }
        return upper;
    }

    /** The basis columns of A, rebuilt from the factors. */
    public Dense columnSpace() {
        Dense right = right();
        return compute.multiply(left(), Dense.of(rank, rank, (k, t) -> right.get(k, columnOrder[t])));
    }

    /** The basis rows of A, as columns. */
    public Dense rowSpace() {
        Dense left = left();
        return compute.multiply(Dense.of(rank, rank, (t, k) -> left.get(rowOrder[t], k)), right())
                .transposed();
    }

    /** The other columns in terms of the pivot columns, under the scaling. Callers share it, and must not change it. */
    public Dense pivotedCoordinates() {
        Dense known = pivoted;
        if (known == null) {
            known = pivotedCoordinates(0, columns() - rank);
            pivoted = known;
        }
        return known;
    }

    /** Some of those columns, as a new matrix. */
    private Dense pivotedCoordinates(int from, int to) {
        Dense.Entries a = source;
        Dense coordinates;
        if (a == null || lu.columns == columns()) {
            coordinates = compute.copy(lu.block(0, rank + from, rank, to - from));
        } else {
            coordinates = Dense.of(rank, to - from, (k, j) -> a.at(rowOrder[k], columnOrder[rank + from + j]));
            compute.solve(Triangle.LOWER, lu, coordinates);
        }
        compute.solve(Triangle.UPPER, lu, coordinates);
        return coordinates;
    }

    /** The same, with zeros for those that are only rounding. Unless they are many, all are solved for once and kept. */
    Dense cleanCoordinates(int from, int to) {
        Dense coordinates = columns() - rank > rows()
                ? pivotedCoordinates(from, to)
                : compute.copy(pivotedCoordinates().block(0, from, rank, to - from));
        return columnNoise().erase(coordinates);
    }

    private CoordinateNoise columnNoise() {
        return new CoordinateNoise(
                compute, rank, (i, k) -> LuFactors.lower(lu, i, k), (k, j) -> LuFactors.upper(lu, k, j));
    }

    public Coordinates columnCoordinates() {
        return Coordinates.ofScaled(columnOrder, cleanCoordinates(0, columns() - rank), scaling::column);
    }

    /** The largest magnitude among {@link #columnCoordinates}, without room for all. */
    public double largestColumnCoordinate() {
        double largest = 0;
        for (int from = 0; from < columns() - rank; from += PIECE) {
            Dense piece = pivotedCoordinates(from, Math.min(columns() - rank, from + PIECE));
            for (int k = 0; k < rank; k++) {
                for (int j = 0; j < piece.columns; j++) {
                    int power = scaling.column(columnOrder[k]) - scaling.column(columnOrder[rank + from + j]);
                    largest = Math.max(largest, Math.scalb(Math.abs(piece.get(k, j)), power));
                }
            }
        }
        return largest;
    }

    /** The columns that take part in a dependence: the free ones, and those with a coordinate that is more than rounding. */
    public BitSet dependentColumns() {
        BitSet dependent = new BitSet();
        CoordinateNoise noise = columnNoise();
        for (int from = 0; from < columns() - rank; from += PIECE) {
            noise.rowsAboveRounding(pivotedCoordinates(from, Math.min(columns() - rank, from + PIECE)))
                    .forEach(k -> dependent.set(columnOrder[k]));
        }
        Arrays.stream(columnOrder, rank, columns()).forEach(dependent::set);
        return dependent;
    }

    /** The {@link #otherRows} in terms of the basis rows, with zeros for those that are only rounding: r×(m − r). */
    public Dense cleanRowCoordinates() {
        Dense.Entries a = source;
        Dense coordinates;
        if (a == null || lu.rows == rows()) {
            coordinates = PartialLu.rowCoordinates(compute, lu, rank);
        } else {
            coordinates = Dense.of(rank, rows() - rank, (k, i) -> a.at(rowOrder[rank + i], columnOrder[k]));
            compute.solve(Triangle.UPPER_TRANSPOSED, lu, coordinates);
            compute.solve(Triangle.LOWER_TRANSPOSED, lu, coordinates);
        }
        return new CoordinateNoise(
                        compute, rank, (j, k) -> LuFactors.upper(lu, k, j), (k, i) -> LuFactors.lower(lu, i, k))
                .erase(coordinates);
    }

    public Coordinates rowCoordinates() {
        return Coordinates.ofScaled(rowOrder, cleanRowCoordinates(), scaling::row);
    }

    public ScaledProduct minor() {
        long power = 0;
        for (int k = 0; k < rank; k++) {
            power -= scaling.row(rowOrder[k]) + scaling.column(columnOrder[k]);
        }
        return ScaledProduct.of(1, rank, lu.data, lu.offset, lu.rowStep + 1).timesTwoTo(power);
    }

    public DeterminantBound minorSensitivity() {
        return DeterminantBound.of(compute, lu.block(0, 0, rank, rank));
    }

    public Dense minorInverse() {
        Dense inverse = PartialLu.blockInverse(compute, lu, rank);
        return Dense.of(
                rank,
                rank,
                (s, t) -> Math.scalb(inverse.get(s, t), scaling.column(columnOrder[s]) + scaling.row(rowOrder[t])));
    }

    /** Solves the basis rows of the scaled system, with every unknown outside the basis at zero. */
    public Dense solveScaled(Dense b) {
        Dense y = Dense.of(rank, b.columns, (k, j) -> b.get(rowOrder[k], j));
        compute.solve(Triangle.LOWER, lu, y);
        compute.solve(Triangle.UPPER, lu, y);
        int[] place = RowSwaps.inverse(columnOrder);
        return Dense.of(columns(), b.columns, (i, j) -> place[i] < rank ? y.get(place[i], j) : 0);
    }

    /** The rows outside the basis. */
    public int[] otherRows() {
        return Arrays.copyOfRange(rowOrder, rank, rows());
    }
}
