package io.dyad.internal.solve;

import io.dyad.Pivoting;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.lu.Condition;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.rank.Echelon;
import io.dyad.internal.rank.Evidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.rank.RankSearch;
import io.dyad.spi.Primitives;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Solves any system: by scaled and refined LU while that can be trusted, and otherwise by rank reduction. */
public final class CarefulSolver {
    /** Random matrices stay far below this growth; above it not even the condition estimate can be trusted. */
    private static final double HARMFUL_GROWTH = 0x1p13;

    /** Allows for the rounding of the right side and of the residual itself. */
    private static final double CONSISTENCY_SLACK = 4;

    /** The least that is allowed: a right side that was computed as Ax has lost digits wherever its terms cancelled. */
    private static final double SIDE_ROUNDING = 256 * Dense.EPSILON;

    /** The textbook's free unknowns are used unless their null vectors are this much larger than the pivoted ones. */
    private static final double TEXTBOOK_GROWTH = 1e3;

    private final Compute compute;
    private final Dense a;
    private final Dense b;

    private CarefulSolver(Compute compute, Dense a, Dense b) {
        this.compute = compute;
        this.a = a;
        this.b = b;
        compute.requireFinite("the matrix", a);
        compute.requireFinite("the right side", b);
    }

    public static Answer solve(Compute compute, Dense a, Dense b) {
        CarefulSolver solver = new CarefulSolver(compute, a, b);
        if (a.rows == a.columns) {
            Scaling rowsFirst = Scaling.rowsFirst(a);
            Answer answer = solver.byLu(rowsFirst, Pivoting.PARTIAL);
            if (answer == null) {
                // Unknowns in very different units defeat scaling the rows first.
                Scaling columnsFirst = Scaling.columnsFirst(a);
                answer = columnsFirst.sameAs(rowsFirst) ? null : solver.byLu(columnsFirst, Pivoting.PARTIAL);
            }
            if (answer != null) {
                return answer;
            }
        }
        return solver.byRank(
                new RankRequest(RankRequest.defaultRelative(a.rows, a.columns), 0, Integer.MAX_VALUE, true, true));
    }

    /** Solves with the rank that the caller's own tolerance gives. */
    public static Answer solve(Compute compute, Dense a, Dense b, RankRequest request) {
        return new CarefulSolver(compute, a, b).byRank(request);
    }

    /** The determinant of a square matrix, also where plain elimination would overflow or underflow. */
    public static ScaledProduct determinant(Compute compute, Dense a) {
        compute.requireFinite("the matrix", a);
        Scaling scaling = Scaling.rowsFirst(a);
        Dense scaled = scaling.applyTo(a);
        LuFactors factors = LuFactors.of(compute, scaled, Pivoting.PARTIAL);
        if (isSpoilt(factors)) {
            factors = LuFactors.of(compute, scaled, Pivoting.ROOK);
        }
        return factors.determinant()
                .timesTwoTo(-IntStream.range(0, a.rows)
                        .mapToLong(k -> (long) scaling.row(k) + scaling.column(k))
                        .sum());
    }

    private static boolean isSpoilt(LuFactors factors) {
        return !(factors.growth() <= HARMFUL_GROWTH);
    }

    /** Null if the matrix is too near to singular under this scaling. */
    private @Nullable Answer byLu(Scaling scaling, Pivoting pivoting) {
        int n = a.rows;
        Dense scaled = scaling.applyTo(a);
        LuFactors factors = LuFactors.of(compute, scaled, pivoting);
        if (pivoting == Pivoting.PARTIAL && isSpoilt(factors)) {
            return byLu(scaling, Pivoting.ROOK);
        }
        double rcond = Condition.reciprocal(factors);
        if (rcond < n * Dense.EPSILON) {
            return null;
        }
        Scaling sides = scaling.forSides(b);
        Refinement refined = Refinement.solve(compute, scaled, sides.applyTo(b), residual -> {
            Dense x = compute.copy(residual);
            factors.solveInPlace(x, false);
            return x;
        });
        if (pivoting == Pivoting.PARTIAL && refined.worstError() > (n + 4) * Dense.EPSILON) {
            return byLu(scaling, Pivoting.ROOK);
        }
        Dense x =
                compute.requireInRange("the solution", scaling.ofUnknowns(sides).applyTo(refined.x));
        double error = scaling.isIdentity() ? refined.worstError() : Refinement.backwardError(compute, a, b, x);
        BitSet all = new BitSet();
        all.set(0, b.columns);
        return new Answer(x, n, all, null, rcond, error, false);
    }

    private Answer byRank(RankRequest request) {
        RankFactors factors = RankSearch.run(compute, a, request);
        Scaling sides = factors.scaling.forSides(b);
        Dense scaledB = sides.applyTo(b);
        Refinement refined = Refinement.solve(compute, factors.scaling.applyTo(a), scaledB, factors::solveScaled);
        BitSet consistent = new BitSet();
        for (int j = 0; j < b.columns; j++) {
            consistent.set(j, isConsistent(factors, refined, scaledB, j));
        }
        Dense x = compute.requireInRange(
                "the solution", factors.scaling.ofUnknowns(sides).applyTo(refined.x));
        double error = Refinement.backwardError(compute, a, b, x);
        Coordinates unknowns = null;
        if (factors.rank < a.columns) {
            unknowns = factors.columnCoordinates();
            Coordinates textbook = Echelon.of(factors);
            Primitives primitives = compute.primitivesFor(a);
            if (textbook.largest(primitives) <= TEXTBOOK_GROWTH * Math.max(1, unknowns.largest(primitives))) {
                Dense moved = textbook.onBasis(compute, x);
                double movedError = Refinement.backwardError(compute, a, b, moved);
                if (movedError <= Math.max(2 * error, request.relative())) {
                    unknowns = textbook;
                    x = moved;
                    error = consistent.cardinality() == b.columns ? movedError : error;
                }
            }
        }
        Dense found = x;
        Evidence evidence = factors.evidence;
        double rcond = factors.rank == 0 ? 0 : Math.min(1, evidence.smallestKept() / evidence.norm());
        Dense answer = Dense.of(x.rows, x.columns, (i, j) -> consistent.get(j) ? found.get(i, j) : Double.NaN);
        return new Answer(answer, factors.rank, consistent, unknowns, rcond, error, evidence.ambiguous());
    }

    /** Whether changes to A and b no larger than what the reduction called noise would make x exact. */
    private boolean isConsistent(RankFactors factors, Refinement refined, Dense scaledB, int side) {
        double residual = columnLength(refined.residual, side);
        if (factors.rank == a.rows || residual == 0) {
            return true;
        }
        double size = columnLength(refined.x, side) + columnLength(scaledB, side) / factors.evidence.norm();
        double allowed = Math.max(
                CONSISTENCY_SLACK * factors.evidence.noise(a.rows, a.columns), SIDE_ROUNDING * factors.evidence.norm());
        return factors.rank > 0 && residual <= allowed * size;
    }

    private double columnLength(Dense matrix, int column) {
        return Norms.frobenius(compute.host.primitives(0), matrix.block(0, column, matrix.rows, 1));
    }
}
