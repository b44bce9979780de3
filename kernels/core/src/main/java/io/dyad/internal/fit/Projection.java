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
import io.dyad.internal.rank.RankEvidence;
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
public final class Projection {
    /** The reciprocal condition of LᵀL from which refinement needs at most three steps. */
    private static final double SAFE = 0x1p-30;

    /** The same for an L that is as good as orthonormal. */
    private static final double ORTHONORMAL = 0x1p-4;

    /** Added to LᵀL, this share of its norm outweighs its rounding and so keeps it definite. */
    private static final double SHIFT = 0x1p-40;

    /** Each takes up to that share out of the condition of LᵀL, so these reach beyond what a double can tell. */
    private static final int MAX_REPAIRS = 4;

    /** The binary orders of M's condition that one pass makes up for. */
    private static final int ORDERS_PER_PASS = 24;

    private static final int INVERSE_STEPS = 3;
    private static final RankRequest EVERY_PIVOT = RankRequest.at(0);

    /** The s and t with s + Mt = f and Mᵀs = g. With g = 0, t is the best fit to f; with f = 0, s is the shortest solution. */
    public record Parts(Dense s, Dense t) {}

    private final Compute compute;
    private int columns;

    /** The places of M's columns among all of a matrix's. The others get zeros. */
    private int[] basis;

    /** ‖M‖₂ if a reduction has moved conditioning to U, and otherwise 0. */
    private final double reducedNorm;

    /**
     * Steps of refinement inside each solve. A heavy row's s is a tiny difference of large terms, and needs several.
     */
    private final int passes;

    private boolean sound = true;
    private Dense left;

    /** Null for the identity. */
    private @Nullable Dense upper;

    /** LᵀL, and its factors. */
    private Dense square;

    private CholeskyFactors gram;
    private double gramRcond;

    private Projection(
            Compute compute,
            int columns,
            int[] basis,
            Dense left,
            @Nullable Dense upper,
            @Nullable RankEvidence evidence) {
        reducedNorm = evidence == null ? 0 : evidence.norm();
        passes = evidence == null ? 1 : 1 - Math.getExponent(evidence.rcond()) / ORDERS_PER_PASS;
        this.compute = compute;
        this.columns = columns;
        this.basis = basis;
        this.left = left;
        this.upper = upper;
        square = compute.gram(left);
        gram = CholeskyFactors.of(compute, square);
        gramRcond = estimateGramRcond();
    }

    /** An equilibrated M as its own L, which saves the reduction; or null if it is too ill-conditioned for that. */
    public static @Nullable Projection direct(Compute compute, Dense m) {
        Projection own = new Projection(compute, m.columns, RowSwaps.identity(m.columns), m, null, null);
        return own.gramRcond >= SAFE ? own : null;
    }

    /** For the basis columns of a matrix under the reduction's scaling, which leaves all rows alike. */
    public static Projection of(RankFactors factors) {
        Projection projection = new Projection(
                factors.compute,
                factors.columns(),
                factors.basisColumns(),
                factors.left(),
                factors.lu,
                factors.evidence);
        projection.sound = IntStream.range(0, factors.rank)
                .noneMatch(k -> LuFactors.isCancelled(factors.lu, k, factors.rank * Dense.EPSILON));
        // U magnifies the errors of the normal equations by its own condition.
        return projection.repairedTo(Math.min(ORTHONORMAL, SAFE / factors.evidence.rcond()));
    }

    /** For equilibrated columns that are known to be independent, however small their pivots. */
    public static Projection of(Compute compute, Dense m) {
        Projection own = direct(compute, m);
        return own != null ? own : of(RankReduction.run(compute, m, EVERY_PIVOT, Scaling.NONE));
    }

    /** The same, for some columns of a matrix. */
    public static Projection of(Compute compute, Dense a, int[] chosen) {
        Projection projection = of(compute, Dense.of(a.rows, chosen.length, (i, k) -> a.get(i, chosen[k])));
        projection.columns = a.columns;
        projection.basis = Arrays.stream(projection.basis).map(k -> chosen[k]).toArray();
        return projection;
    }

    /** The same, so accurate that it needs no refinement. */
    static Projection sharp(Compute compute, Dense m) {
        return of(compute, m).repairedTo(ORTHONORMAL);
    }

    /**
     * Bounded entries nearly always make L well conditioned. Where not, the Cholesky factor R of LᵀL moves over:
     * (LR⁻¹)(RU). That is shifted Cholesky QR (Fukaya et al. 2020).
     */
    private Projection repairedTo(double rcond) {
        for (int repair = 0; gramRcond < rcond && repair < MAX_REPAIRS; repair++) {
            Dense root = factorShifted().root();
            Dense transposed = compute.copy(left.transposed());
            compute.solve(Triangle.UPPER_TRANSPOSED, root, transposed);
            left = transposed.transposed();
            Dense old = upper;
            upper = old == null
                    ? root
                    : compute.multiply(root, Dense.of(root.rows, root.rows, (k, j) -> LuFactors.upper(old, k, j)));
            square = compute.gram(left);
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

    public Parts solve(Dense f, Dense g) {
        Dense wanted = pushedThroughUpper(g);
        Dense s = compute.copy(f);
        Dense y = Dense.zeros(basis.length, f.columns);
        for (int pass = 0; pass < passes; pass++) {
            Dense step = compute.copy(wanted);
            compute.subtractProduct(left.transposed(), s, step);
            gram.solveInPlace(step.negate());
            compute.subtractProduct(left, step, s);
            Dense earlier = y;
            y = Dense.of(y.rows, y.columns, (k, side) -> earlier.get(k, side) + step.get(k, side));
        }
        return new Parts(s, pulledThroughUpper(y));
    }

    /** The shortest s with Mᵀs = g, which is (Mᵀ)⁺g. */
    Dense shortest(Dense g) {
        Dense y = pushedThroughUpper(g);
        gram.solveInPlace(y);
        return compute.multiply(left, y);
    }

    /** False if the rounding of a heavy row was taken for a pivot. It hides a light row, and no refinement would notice. */
    public boolean isSound() {
        return sound;
    }

    /** Estimates ‖M‖₂. */
    public double norm() {
        return reducedNorm > 0 ? reducedNorm : Math.sqrt(Norms.columnSum(square, 1));
    }

    /** Estimates M's smallest singular value from above. */
    public double smallestValue() {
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
        Primitives primitives = compute.primitivesFor(left);
        return InverseIteration.after(INVERSE_STEPS, primitives, order, (x, number) -> {
            System.arraycopy(inverse.apply(Dense.wrap(order, 1, x)).data, 0, x, 0, order);
            return InverseIteration.shrink(primitives, x);
        });
    }

    /** Bounds the relative error of {@link #solve}, given M's {@link #smallestValue}. */
    public double contraction(double smallestValue) {
        double rounding = Math.max(10, Math.sqrt(left.rows)) * Dense.EPSILON;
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
        Dense t = Dense.zeros(columns, y.columns);
        for (int k = 0; k < basis.length; k++) {
            System.arraycopy(y.data, y.index(k, 0), t.data, t.index(basis[k], 0), y.columns);
        }
        return t;
    }
}
