package io.dyad;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.fit.Fit;
import io.dyad.internal.fit.WeightedRows;
import io.dyad.internal.inertia.CholeskyDriver;
import io.dyad.internal.inertia.InertiaDriver;
import io.dyad.internal.lowrank.Approximation;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.rank.RankReduction;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.scale.ScaledDeterminant;
import io.dyad.internal.solve.ExpertDriver;
import io.dyad.spi.Settings;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Gaussian elimination on one backend. Make one and share it: it is thread-safe.
 *
 * <pre>{@code
 * try (Dyad dyad = Dyad.create()) {
 *     Matrix a = Matrix.of(new double[][] {{4, 1}, {2, 3}});
 *     Matrix x = dyad.solve(a, Matrix.column(6, 8)).x();
 * }
 * }</pre>
 *
 * <p>Inputs are never changed. Misuse (shapes that do not fit, NaN or an infinity outside a batch, a size past the
 * limit) throws {@link IllegalArgumentException} naming the place. An answer that overflows throws {@link
 * ArithmeticException}. Long work on an interrupted thread throws {@link CancellationException} and leaves the flag
 * set. On one backend, machine and JDK, the bits of a result depend neither on the thread count nor on a system's
 * place in its batch.
 */
public final class Dyad implements AutoCloseable {
    private final Compute compute;
    private final boolean mixedPrecision;
    private volatile boolean closed;

    private Dyad(Compute compute, boolean mixedPrecision) {
        this.compute = compute;
        this.mixedPrecision = mixedPrecision;
    }

    /**
     * The best CPU backend, on all processors. Without {@code --add-modules jdk.incubator.vector} that is the scalar
     * one, and one line to the {@link System.Logger} {@code io.dyad} says so.
     */
    public static Dyad create() {
        return builder().build();
    }

    /** A builder that starts from the choices of {@link #create}. */
    public static Builder builder() {
        return new Builder();
    }

    /** Every backend, with its devices or the reason why it cannot run. This loads the GPU drivers. */
    public static List<BackendInfo> backends() {
        return Backends.describe();
    }

    /** The name of the backend that does this one's work. */
    public String backend() {
        return compute.backend;
    }

    /**
     * Running totals. {@code refinedMembers} and {@code secondLooks} count the batch members that took each of the slower checks. A
     * device adds its own, such as launches and bytes moved.
     */
    public Map<String, Long> counters() {
        Map<String, Long> totals = new TreeMap<>(compute.counts.byName());
        totals.putAll(compute.engine.counters());
        return Collections.unmodifiableMap(totals);
    }

    /** PA = LU with partial pivoting, for any shape. */
    public Lu lu(Matrix a) {
        return lu(a, Pivoting.PARTIAL);
    }

    /**
     * PAQ = LU for any shape.
     *
     * @throws ZeroPivotException if no factorization exists under {@link Pivoting#NONE}
     */
    public Lu lu(Matrix a, Pivoting pivoting) {
        LuFactors factors = LuFactors.of(open(), a.dense, Objects.requireNonNull(pivoting, "pivoting"));
        if (factors.overflowed()) {
            throw Checks.factorsOverflow();
        }
        return new Lu(factors);
    }

    /**
     * A = LLᵀ for a symmetric, positive definite matrix in any units. Where the two halves of A differ by rounding, it is that of
     * (A + Aᵀ)/2, as in {@link #quadraticForm}. It runs on the CPU under every backend.
     *
     * @throws NotPositiveDefiniteException if a pivot is not positive, or only rounding has kept it so
     */
    public Cholesky cholesky(Matrix a) {
        Checks.square("a Cholesky factorization", a.dense);
        return new Cholesky(CholeskyDriver.factor(open(), a.dense));
    }

    /** The determinant of a square matrix, scaled and pivoted so that no range of entries or growth spoils it. It gains from structure as {@link #solve} does. */
    public Determinant determinant(Matrix a) {
        Checks.square("a determinant", a.dense);
        return new Determinant(ScaledDeterminant.of(open(), a.dense));
    }

    /**
     * Every solution of AX = B, for any shape and rank. Equilibrates rows and columns by powers of two, factors,
     * refines in doubled precision, and changes to rook pivoting or to rank reduction when the matrix calls for it. A
     * triangle, a narrow band or a definite matrix is noticed, and takes a fraction of the work. A large system with few sides is {@linkplain Builder#mixedPrecision factored in single precision} first. With the
     * identity for B, this is the careful inverse. Inconsistent equations have no solution; {@link #leastSquares} fits
     * them.
     */
    public Solution solve(Matrix a, Matrix b) {
        return solve(a, b, Tolerance.DEFAULT);
    }

    /** The same, except that a tolerance other than the default decides the rank of A as given, without equilibration. */
    public Solution solve(Matrix a, Matrix b, Tolerance tolerance) {
        Checks.sideRows(a.rows(), b.rows());
        Dense.entries(a.columns(), b.columns());
        return new Solution(
                compute,
                tolerance.isDefault()
                        ? ExpertDriver.solve(open(), a.dense, b.dense, mixedPrecision)
                        : ExpertDriver.solve(open(), a.dense, b.dense, tolerance.request(a.rows(), a.columns())));
    }

    /**
     * For each column b of B, the shortest x that minimizes ‖Ax − b‖₂, for any shape and rank. It is refined in doubled precision,
     * so that each coefficient is right to its last digits for the data as given, unless the result says otherwise.
     */
    public LeastSquares leastSquares(Matrix a, Matrix b) {
        return leastSquares(a, b, Tolerance.DEFAULT);
    }

    /** The same, except that a tolerance other than the default decides the rank of A as given, without equilibration. */
    public LeastSquares leastSquares(Matrix a, Matrix b, Tolerance tolerance) {
        Checks.sideRows(a.rows(), b.rows());
        Dense.entries(a.columns(), b.columns());
        return new LeastSquares(
                compute,
                Fit.of(
                        open(),
                        a.dense,
                        b.dense,
                        tolerance.isDefault() ? null : tolerance.request(a.rows(), a.columns())));
    }

    /**
     * The same for Σ wᵢ(bᵢ − aᵢ·x)², with a weight for each row. The weights are never rounded into the data. A weight of zero drops
     * its row, which may then hold anything, even NaN.
     *
     * @throws IllegalArgumentException naming the row, if a weight is negative or not finite
     */
    public LeastSquares weightedLeastSquares(Matrix a, Matrix b, double[] weights) {
        return weightedLeastSquares(a, b, weights, Tolerance.DEFAULT);
    }

    /** The same, except that a tolerance other than the default decides the rank: that of A with each row times √wᵢ, rounded down to a power of two. */
    public LeastSquares weightedLeastSquares(Matrix a, Matrix b, double[] weights, Tolerance tolerance) {
        Checks.sideRows(a.rows(), b.rows());
        Dense.entries(a.columns(), b.columns());
        if (weights.length != a.rows()) {
            throw new IllegalArgumentException(
                    "the matrix has " + a.rows() + " rows but there are " + weights.length + " weights");
        }
        RankRequest request = tolerance.isDefault() ? null : tolerance.request(a.rows(), a.columns());
        return new LeastSquares(compute, WeightedRows.fit(open(), a.dense, b.dense, weights, request));
    }

    /** A as a sum of as many dyads as it has singular values above the default tolerance. */
    public RankFactorization rankFactorization(Matrix a) {
        return rankFactorization(a, RankOptions.DEFAULT);
    }

    /** A as a sum of as many dyads as it has singular values above a tolerance. */
    public RankFactorization rankFactorization(Matrix a, Tolerance tolerance) {
        return rankFactorization(a, RankOptions.DEFAULT.withTolerance(tolerance));
    }

    /** A as a sum of dyads, with every choice open. */
    public RankFactorization rankFactorization(Matrix a, RankOptions options) {
        return new RankFactorization(RankReduction.run(open(), a.dense, options.request(a.rows(), a.columns())));
    }

    /**
     * Few dyads with ‖A − left·right‖_F at most a tolerance: no more than 1.5 times as many as the SVD would take, plus 2. A relative
     * tolerance is a share of ‖A‖₂. It runs on the CPU under every backend.
     */
    public LowRank approximate(Matrix a, Tolerance tolerance) {
        return approximate(a, tolerance, Integer.MAX_VALUE);
    }

    /** The same, with at most so many dyads. {@link LowRank#reachedLimit} tells whether they were too few. */
    public LowRank approximate(Matrix a, Tolerance tolerance, int maxRank) {
        return new LowRank(
                compute.backend,
                Approximation.ofMatrix(open(), a.dense, request(a.rows(), a.columns(), tolerance, maxRank)));
    }

    /**
     * The same for a matrix that is too large to form. For k dyads it reads at most 4(rows + columns)(k + 4) entries, all on the calling
     * thread, and the same ones every time. So the error is an estimate: it holds for smooth kernels, and no sample sees a few lone
     * entries. The limit on the rank is 100, or as many dyads as fit in 256 MB if that is more.
     *
     * @throws IllegalArgumentException naming the place, if an entry that is read is not finite
     */
    public LowRank approximate(int rows, int columns, EntryFunction entries, Tolerance tolerance) {
        return approximate(rows, columns, entries, tolerance, Approximation.defaultLimit(rows, columns));
    }

    /** The same, with at most so many dyads. {@link LowRank#reachedLimit} tells whether they were too few. */
    public LowRank approximate(int rows, int columns, EntryFunction entries, Tolerance tolerance, int maxRank) {
        Checks.sampledShape(rows, columns);
        return new LowRank(
                compute.backend,
                Approximation.ofFunction(
                        open(), rows, columns, entries::get, request(rows, columns, tolerance, maxRank)));
    }

    private static RankRequest request(int rows, int columns, Tolerance tolerance, int maxRank) {
        return RankOptions.DEFAULT.withTolerance(tolerance).withMaxRank(maxRank).request(rows, columns);
    }

    /**
     * The inertia of a symmetric matrix in any units, and its form as a signed sum of squares. Where the two halves of A
     * differ by rounding, as those of a computed inverse do, it is that of (A + Aᵀ)/2.
     */
    public QuadraticForm quadraticForm(Matrix a) {
        return quadraticForm(a, Tolerance.DEFAULT);
    }

    /** The same, with the eigenvalues of A as given counted as zero when they are within the tolerance. */
    public QuadraticForm quadraticForm(Matrix a, Tolerance tolerance) {
        Checks.square("symmetry", a.dense);
        open().requireFinite("the matrix", a.dense);
        return new QuadraticForm(
                compute.backend,
                tolerance.isDefault()
                        ? InertiaDriver.of(compute, a.dense)
                        : InertiaDriver.of(compute, a.dense, tolerance.request(a.rows(), a.columns())));
    }

    /** The step A − (Ay)(vᵀA)/(vᵀAy), which lowers the rank by one. vᵀAy must not be zero to rounding. */
    public RankStep reduceRank(Matrix a, double[] y, double[] v) {
        return RankStep.take(open(), a, y, v);
    }

    /** A system with no equations yet. */
    public EquationStream equationStream(int unknowns) {
        return equationStream(unknowns, Tolerance.DEFAULT);
    }

    /** A system with no equations yet, whose coefficients are known only to a tolerance. */
    public EquationStream equationStream(int unknowns, Tolerance tolerance) {
        return new EquationStream(open(), unknowns, tolerance);
    }

    /**
     * Solves many n×n systems. A member with a pivot no larger than 2⁻²⁶ times its largest entry, or whose factors grow
     * past 2¹³ times that, is checked further, and is singular unless it is found nonsingular beyond doubt. Stiffness
     * and mixed units cost little; a member in real doubt gets a slower second look, as from {@link #solve}, which
     * {@link #counters} counts.
     */
    public BatchSolution solveBatch(Batch a, Batch b) {
        return solveBatch(a, b, Tolerance.DEFAULT);
    }

    /**
     * Solves many n×n systems by partial pivoting, each with as many right sides as a member of B has columns. B has a
     * member for each of A, or one for all. A member that fails gets a status, and changes no bit of another's answer.
     * With a tolerance other than the default, a member is singular at a pivot at or under it.
     */
    public BatchSolution solveBatch(Batch a, Batch b, Tolerance tolerance) {
        Workspace workspace = workspace();
        Checks.squareMembers(a);
        Checks.sides(a.count(), a.rows(), b);
        return workspace.solveBatch(a.stack, b.stack, tolerance);
    }

    /**
     * Solves systems whose sizes and numbers of right sides may differ, and answers in their order. A member's answer has the bits
     * that it would have in a {@linkplain #solveBatch(Batch, Batch) batch} of its own size.
     */
    public BatchSolution solveBatch(List<Matrix> a, List<Matrix> b) {
        return solveBatch(a, b, Tolerance.DEFAULT);
    }

    /** The same, with members singular at a pivot at or under the tolerance. */
    public BatchSolution solveBatch(List<Matrix> a, List<Matrix> b, Tolerance tolerance) {
        Dense[] matrices = Checks.members("matrix", a);
        Dense[] sides = Checks.members("right side", b);
        Checks.systems(matrices, sides);
        return new BatchSolution(open(), matrices, sides, tolerance);
    }

    /** Factors many n×n matrices, for repeated solves, determinants and inverses. Statuses are as in {@link #solveBatch}. */
    public BatchLu luBatch(Batch a) {
        return luBatch(a, Tolerance.DEFAULT);
    }

    /** The same, with members singular at a pivot at or under the tolerance. */
    public BatchLu luBatch(Batch a, Tolerance tolerance) {
        Checks.squareMembers(a);
        return new BatchLu(open(), a.stack, tolerance);
    }

    /** A solver for up to {@code count} n×n matrices at a time, which a loop can factor and solve with again and again. */
    public BatchSolver batchSolver(int count, int n) {
        return batchSolver(count, n, Tolerance.DEFAULT);
    }

    /** The same, with members singular at a pivot at or under the tolerance, and no other check. */
    public BatchSolver batchSolver(int count, int n, Tolerance tolerance) {
        return new BatchSolver(open(), count, n, tolerance);
    }

    /** The ranks of many matrices of any one shape. */
    public BatchRank rankBatch(Batch a) {
        return rankBatch(a, Tolerance.DEFAULT);
    }

    /** The ranks of many matrices, at a tolerance. */
    public BatchRank rankBatch(Batch a, Tolerance tolerance) {
        return new BatchRank(open(), a.stack, tolerance);
    }

    /** The ranks of many matrices, each of any shape, in their order. */
    public BatchRank rankBatch(List<Matrix> a) {
        return rankBatch(a, Tolerance.DEFAULT);
    }

    /** The same, at a tolerance. */
    public BatchRank rankBatch(List<Matrix> a, Tolerance tolerance) {
        return new BatchRank(open(), Checks.members("matrix", a), tolerance);
    }

    /** The product AB, on the CPU backend's kernel and threads. */
    public Matrix multiply(Matrix a, Matrix b) {
        Checks.productShapes(a, b);
        open().requireFinite("the left factor", a.dense);
        compute.requireFinite("the right factor", b.dense);
        return new Matrix(compute.requireInRange("the product", compute.multiply(a.dense, b.dense)));
    }

    /** A new handle on the in-place layer. */
    public Workspace workspace() {
        return new Workspace(open());
    }

    /**
     * Frees threads and device memory; a supplied executor is left running. Results of a CPU backend stay fully usable.
     * Those of a GPU backend keep their data, but throw {@link IllegalStateException} where they would need the device.
     */
    @Override
    public void close() {
        closed = true;
        compute.close();
    }

    /** The complex module calls this too, through {@link io.dyad.internal.dense.Borrowed}. */
    private Compute open() {
        if (closed) {
            throw new IllegalStateException("this Dyad has been closed");
        }
        return compute;
    }

    /** Chooses the backend and its resources. */
    public static final class Builder {
        private @Nullable String backend;
        private int threads = Runtime.getRuntime().availableProcessors();
        private @Nullable Executor executor;
        private @Nullable ProgressListener listener;
        private @Nullable String device;
        private long deviceMemory = Long.MAX_VALUE;
        private boolean mixedPrecision = true;

        private Builder() {}

        /** Names the backend: scalar, vector, opencl or tornado. It runs or throws; no other stands in for it. */
        public Builder backend(String name) {
            backend = Objects.requireNonNull(name, "name");
            return this;
        }

        /** The most threads on one job, the caller's included; by default all processors. Small jobs use one. */
        public Builder threads(int threads) {
            if (threads < 1) {
                throw new IllegalArgumentException("the thread count is " + threads + ": it must be at least 1");
            }
            this.threads = threads;
            return this;
        }

        /** Takes helper threads from here instead of a daemon pool. The caller does the share of any that is late. */
        public Builder executor(Executor executor) {
            this.executor = Objects.requireNonNull(executor, "executor");
            return this;
        }

        /** Reports long work to a listener. */
        public Builder progress(ProgressListener listener) {
            this.listener = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /** Picks a GPU backend's device, by its index in {@link BackendInfo#devices} or by a part of its name. */
        public Builder device(String device) {
            this.device = Objects.requireNonNull(device, "device");
            return this;
        }

        /** Caps the memory that a GPU backend holds on its device. Batches are cut into chunks that fit, and the host keeps factors that find no room. */
        public Builder deviceMemory(long bytes) {
            if (bytes < 1) {
                throw new IllegalArgumentException("the device memory cap is " + bytes + " bytes: it must be positive");
            }
            deviceMemory = bytes;
            return this;
        }

        /**
         * Whether {@link Dyad#solve} may factor in single precision where that is faster, as it does by default. Its answers
         * have the same digits either way, and {@link Solution#method} says what ran.
         */
        public Builder mixedPrecision(boolean allowed) {
            mixedPrecision = allowed;
            return this;
        }

        /**
         * Starts the backend.
         *
         * @throws BackendUnavailableException if it cannot run, saying what is missing and how to get it
         * @throws IllegalArgumentException if no backend has the name
         */
        public Dyad build() {
            Settings settings = new Settings(threads, executor, listener, device, deviceMemory, backend != null);
            return new Dyad(
                    backend != null ? Backends.open(backend, settings) : Backends.openBest(settings), mixedPrecision);
        }
    }
}
