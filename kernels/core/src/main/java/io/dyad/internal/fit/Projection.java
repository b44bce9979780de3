package io.dyad.internal.fit;

import io.dyad.internal.cholesky.CholeskyFactors;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.lu.InverseIteration;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankReduction;
import io.dyad.internal.rank.RankRequest;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Least squares with independent columns M = LU, where the triangle U takes so much of the conditioning that the normal
 * equations of L are safe (Peters and Wilkinson 1970).
 */
final class Projection {
    /** The reciprocal condition of LᵀL from which refinement needs at most three steps. */
    private static final double SAFE = 0x1p-30;

    /** The same for an L that is as good as orthonormal. */
    private static final double ORTHONORMAL = 0x1p-4;

    /** A repair copies borrowed columns. Above this product of M's and LᵀL's reciprocal conditions, a step gains three digits without one. */
    private static final double WORTH_A_COPY = 0x1p-39;

    /** Added to LᵀL, this share of its norm outweighs its rounding and so keeps it definite. */
    private static final double SHIFT = 0x1p-40;

    /** Each takes up to that share out of the condition of LᵀL, so these reach beyond what a double can tell. */
    private static final int MAX_REPAIRS = 4;

    /** The binary orders of M's condition that one pass makes up for. */
    private static final int ORDERS_PER_PASS = 24;

    private static final int INVERSE_STEPS = 3;
    private static final RankRequest EVERY_PIVOT = RankRequest.at(0);

    /** The s and t with W⁻¹s + Mt = f and Mᵀs = g. With g = 0, t is the best fit to f; with f = 0, s is the shortest solution. */
    record Parts(Dense s, Dense t) {}

    private final Compute compute;
    private final double @Nullable [] weights;
    private int columns;

    /** The places of M's columns among all of a matrix's. The others get zeros. */
    private int[] basis;

    /** ‖M‖₂ if conditioning has been moved to U, and otherwise 0. */
    private double reducedNorm;

    /**
     * Steps of refinement inside each solve. A heavy row's s is a tiny difference of large terms, and needs several.
     */
    private int passes = 1;

    private boolean sound = true;
    private LeftFactor left;

    /** Null for the identity. */
    private @Nullable Dense upper;

    /** LᵀWL, and its factors. */
    private Dense square;

    private CholeskyFactors gram;
    private double gramRcond;

    /** For columns at some places among so many. */
    Projection(
            int columns,
            int[] basis,
            LeftFactor left,
            @Nullable Dense upper,
            Dense square,
            double @Nullable [] weights) {
        compute = left.compute();
        this.columns = columns;
        this.basis = basis;
        this.left = left;
        this.upper = upper;
        this.square = square;
        this.weights = weights;
        gram = CholeskyFactors.of(compute, square);
        gramRcond = estimateGramRcond();
    }

    /**
     * Some columns of an equilibrated matrix as their own L, which saves all elimination; or null if they are too ill-conditioned for that.
     *
     * @param gram that of the whole matrix
     */
    static @Nullable Projection direct(
            Compute compute, Dense a, int[] chosen, Dense gram, double @Nullable [] weights) {
        Dense square = chosen.length == a.columns ? gram : gram.select(chosen, chosen);
        Projection own =
                new Projection(a.columns, chosen, LeftFactor.borrowing(compute, a, chosen), null, square, weights);
        return own.gramRcond >= SAFE ? own : null;
    }

    /** For the basis columns of a matrix under the reduction's scaling, which leaves all rows alike. It uses up the factors. */
    static Projection of(RankFactors factors, double @Nullable [] weights) {
        Compute compute = factors.compute;
        int rank = factors.rank;
        Dense upper = compute.copy(factors.lu.block(0, 0, rank, rank));
        // A wide matrix's L is a small part of its factors, and should not keep them.
        Dense left = factors.rows() < factors.columns() ? compute.copy(factors.intoLeft()) : factors.intoLeft();
        Projection projection = new Projection(
                factors.columns(),
                factors.basisColumns(),
                LeftFactor.owning(compute, left),
                upper,
                Gram.of(compute, left, weights),
                weights);
        projection.sound =
                IntStream.range(0, rank).noneMatch(k -> LuFactors.isCancelled(upper, k, rank * Dense.EPSILON));
        return projection.readyFor(factors.evidence.norm(), factors.evidence.rcond());
    }

    /** For equilibrated columns that are known to be independent, however small their pivots. */
    static Projection of(Compute compute, Dense m, double @Nullable [] weights) {
        int[] all = RowSwaps.identity(m.columns);
        Dense gram = Gram.of(compute, m, weights);
        Projection own = direct(compute, m, all, gram, weights);
        own = own != null ? own : Deflation.of(compute, m, all, gram, weights);
        return own != null ? own : of(RankReduction.run(compute, m, EVERY_PIVOT, Scaling.NONE), weights);
    }

    /** The same, for some columns of a matrix. */
    static Projection of(Compute compute, Dense a, int[] chosen, double @Nullable [] weights) {
        if (chosen.length == a.columns) {
            return of(compute, a, weights);
        }
        Projection projection = of(compute, a.gatherColumns(chosen, a.likeRoom(a.rows, chosen.length)), weights);
        projection.columns = a.columns;
        projection.basis = Arrays.stream(projection.basis).map(k -> chosen[k]).toArray();
        return projection;
    }

    /** The same, so accurate that it needs no refinement. */
    static Projection sharp(Compute compute, Dense m) {
        return of(compute, m, null).repairedTo(ORTHONORMAL);
    }

    /** Takes M's norm and condition, by which U magnifies the errors of the normal equations. */
    Projection readyFor(double norm, double rcond) {
        reducedNorm = norm;
        passes = 1 - Math.getExponent(rcond) / ORDERS_PER_PASS;
        boolean worthACopy = left.borrowed().length == 0 || gramRcond * rcond < WORTH_A_COPY;
        return worthACopy ? repairedTo(Math.min(ORTHONORMAL, SAFE / rcond)) : this;
    }

    /** Far enough for {@link #smallestValue} to be trusted. */
    Projection repaired() {
        return repairedTo(SAFE);
    }

    /**
     * Bounded entries nearly always make L well conditioned. Where not, the Cholesky factor R of LᵀL moves over:
     * (LR⁻¹)(RU). That is shifted Cholesky QR (Fukaya et al. 2020).
     */
    private Projection repairedTo(double rcond) {
        for (int repair = 0; gramRcond < rcond && repair < MAX_REPAIRS; repair++) {
            Dense root = factorShifted().root();
            left = left.dividedBy(root);
            Dense old = upper;
            upper = old == null
                    ? root
                    : compute.multiply(root, Dense.of(root.rows, root.rows, (k, j) -> LuFactors.upper(old, k, j)));
            square = Gram.of(compute, left.own(), weights);
            gram = CholeskyFactors.of(compute, square);
            gramRcond = estimateGramRcond();
        }
        if (gramRcond < Dense.EPSILON) {
            gram = factorShifted();
        }
        return this;
    }

    private CholeskyFactors factorShifted() {
        double shift = Norms.columnSum(square, SHIFT);
        return new CholeskyFactors(
                compute, Dense.of(square.rows, square.rows, (i, j) -> square.get(i, j) + (i == j ? shift : 0)));
    }

    Parts solve(Dense f, Dense g) {
        Dense wanted = pushedThroughUpper(g);
        Dense s = Weights.multiply(weights, compute.copy(f));
        Dense y = Dense.zeros(basis.length, f.columns);
        for (int pass = 0; pass < passes; pass++) {
            Dense products = left.negatedProducts(s);
            Dense step = Dense.of(y.rows, y.columns, (k, side) -> -(wanted.get(k, side) + products.get(k, side)));
            gram.solveInPlace(step);
            subtractWeighted(step, s);
            Dense earlier = y;
            y = Dense.of(y.rows, y.columns, (k, side) -> earlier.get(k, side) + step.get(k, side));
        }
        return new Parts(s, pulledThroughUpper(y));
    }

    /** S −= WLY. */
    private void subtractWeighted(Dense y, Dense s) {
        if (weights == null) {
            left.subtractProduct(y, s);
            return;
        }
        Dense negated = Dense.zeros(s.rows, s.columns);
        left.subtractProduct(y, negated);
        for (int side = 0; side < s.columns; side++) {
            for (int i = 0; i < s.rows; i++) {
                s.set(i, side, s.get(i, side) + weights[i] * negated.get(i, side));
            }
        }
    }

    /** The shortest s with Mᵀs = g, which is (Mᵀ)⁺g. There are no weights. */
    Dense shortest(Dense g) {
        Dense y = pushedThroughUpper(g);
        gram.solveInPlace(y);
        Dense s = Dense.zeros(left.rows(), g.columns);
        left.subtractProduct(y, s);
        return s.negate();
    }

    int[] basis() {
        return basis;
    }

    /** The T, with a row for each of {@link #basis}, that makes the columns of MT about orthonormal under the weights. */
    Dense orthonormalizer() {
        Dense t = Dense.identity(basis.length);
        compute.solve(Triangle.UPPER, gram.upper, t);
        if (upper != null) {
            compute.solve(Triangle.UPPER, upper, t);
        }
        return t;
    }

    /** False if the rounding of a heavy row was taken for a pivot. It hides a light row, and no refinement would notice. */
    boolean isSound() {
        return sound;
    }

    /** Estimates ‖M‖₂. */
    double norm() {
        return reducedNorm > 0 ? reducedNorm : Math.sqrt(Norms.columnSum(square, 1));
    }

    /** Estimates M's smallest singular value from above. */
    double smallestValue() {
        return Math.sqrt(smallestEigenvalue(columns, x -> {
            Dense y = pushedThroughUpper(x);
            gram.solveInPlace(y);
            return pulledThroughUpper(y);
        }));
    }

    /** Not by Hager's method, whose fixed probes are orthogonal to everyday dependences, such as a column midway between two. */
    private double estimateGramRcond() {
        if (!gram.isWhole()) {
            return 0;
        }
        double smallest = smallestEigenvalue(square.rows, gram::solve);
        return smallest / Norms.columnSum(square, 1);
    }

    /** By inverse iteration; zero where it is too small for a double. */
    private double smallestEigenvalue(int order, UnaryOperator<Dense> inverse) {
        Primitives primitives = compute.primitivesFor(square);
        return InverseIteration.after(INVERSE_STEPS, primitives, order, (x, number) -> {
            System.arraycopy(inverse.apply(Dense.wrap(order, 1, x)).data, 0, x, 0, order);
            return InverseIteration.shrink(primitives, x);
        });
    }

    /** Bounds the relative error of {@link #solve}, given M's {@link #smallestValue}. */
    double contraction(double smallestValue) {
        double rounding = Math.max(10, Math.sqrt(left.rows())) * Dense.EPSILON;
        return rounding / gramRcond * Math.max(1, reducedNorm / smallestValue);
    }

    /** U⁻ᵀ times the basis's rows of G. */
    private Dense pushedThroughUpper(Dense g) {
        Dense y = Dense.of(basis.length, g.columns, (k, side) -> g.get(basis[k], side));
        if (upper != null) {
            compute.solve(Triangle.UPPER_TRANSPOSED, upper, y);
        }
        return y;
    }

    /** U⁻¹Y in the basis's rows. Overwrites Y. */
    private Dense pulledThroughUpper(Dense y) {
        if (upper != null) {
            compute.solve(Triangle.UPPER, upper, y);
        }
        return y.scatterRows(basis, columns);
    }
}
