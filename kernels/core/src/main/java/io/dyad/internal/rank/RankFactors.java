package io.dyad.internal.rank;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.lu.DeterminantBound;
import io.dyad.internal.lu.LuFactors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A finished rank reduction, and what follows from it, in the units and the order of the original matrix. */
public final class RankFactors {
    public final Compute compute;
    public final int rank;
    public final RankEvidence evidence;
    public final Scaling scaling;
    public final Dense lu;
    final int[] rowOrder;
    public final int[] columnOrder;
    private volatile @Nullable Dense pivoted;

    RankFactors(PartialLu state, RankEvidence evidence) {
        this.evidence = evidence;
        compute = state.compute;
        rank = state.rank;
        scaling = state.scaling;
        lu = state.lu;
        rowOrder = state.rowOrder;
        columnOrder = state.columnOrder;
    }

    public int rows() {
        return lu.rows;
    }

    public int columns() {
        return lu.columns;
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
        int[] place = RowSwaps.inverse(columnOrder);
        return compute.multiply(left(), Dense.of(rank, lu.columns, (k, j) -> LuFactors.upper(lu, k, place[j])));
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
            known = PartialLu.columnCoordinates(compute, lu, rank);
            pivoted = known;
        }
        return known;
    }

    /** The same as a new matrix, with zeros for those that are only rounding. */
    Dense cleanCoordinates() {
        return CoordinateNoise.erase(
                compute,
                compute.copy(pivotedCoordinates()),
                (i, k) -> LuFactors.lower(lu, i, k),
                (k, j) -> LuFactors.upper(lu, k, j));
    }

    public Coordinates columnCoordinates() {
        return Coordinates.ofScaled(columnOrder, cleanCoordinates(), scaling::column);
    }

    /** The {@link #otherRows} in terms of the basis rows in the same way: r×(m − r). */
    public Dense cleanRowCoordinates() {
        return CoordinateNoise.erase(
                compute,
                PartialLu.rowCoordinates(compute, lu, rank),
                (j, k) -> LuFactors.upper(lu, k, j),
                (k, i) -> LuFactors.lower(lu, i, k));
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
        return Dense.of(lu.columns, b.columns, (i, j) -> place[i] < rank ? y.get(place[i], j) : 0);
    }

    /** The rows outside the basis. */
    public int[] otherRows() {
        return Arrays.copyOfRange(rowOrder, rank, lu.rows);
    }
}
