package io.dyad;

import io.dyad.internal.batch.GrowthCheck;
import io.dyad.internal.batch.SecondLook;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.lu.LuFactors;
import io.dyad.spi.BatchFactors;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The partial-pivot factors of a batch of square matrices, to solve with again and again. Immutable, thread-safe. */
public final class BatchLu {
    private final Compute compute;
    private final BatchFactors factors;

    /** The members for which the engine's factors and status are not the last word. */
    private final Map<Integer, SecondLook> looks = new ConcurrentHashMap<>();

    BatchLu(Compute compute, Batch a, Tolerance tolerance) {
        Checks.squareMembers(a);
        this.compute = compute;
        int n = a.rows();
        factors = new BatchFactors(n, new double[a.data().length], new int[a.count() * n], new Status[a.count()]);
        if (a.data().length == 0) {
            Arrays.fill(factors.statuses(), Status.OK);
        } else {
            compute.engine.factorBatch(a, tolerance.pivotRule(), factors);
            if (tolerance.isDefault()) {
                Status[] statuses = GrowthCheck.overFactors(compute, a, factors);
                SecondLook.atEach(compute, a, statuses, (member, look) -> {
                    if (look.isNonsingular() || look.ambiguous() || factors.statuses()[member] == Status.OK) {
                        looks.put(member, look);
                    }
                });
            }
        }
    }

    /** The name of the backend that made this. */
    public String backend() {
        return compute.backend;
    }

    /** The number of members. */
    public int count() {
        return factors.statuses().length;
    }

    /** Whether one member can be solved with. */
    public Status status(int member) {
        SecondLook look = looks.get(Objects.checkIndex(member, count()));
        return look == null ? factors.statuses()[member] : look.isNonsingular() ? Status.OK : Status.SINGULAR;
    }

    /** Solves each member with its own right sides. */
    public BatchSolution solve(Batch b) {
        Checks.sides(count(), factors.n(), b);
        return new BatchSolution(compute.backend, b, (x, statuses, ambiguous) -> solveInto(b, x, statuses, ambiguous));
    }

    void solveInto(Batch b, double[] x, Status[] statuses, boolean @Nullable [] ambiguous) {
        if (b.data().length == 0) {
            System.arraycopy(factors.statuses(), 0, statuses, 0, count());
        } else {
            compute.engine.solveBatch(factors, b, x, statuses);
        }
        looks.forEach((member, look) -> look.solve(compute, b, member, x, statuses, ambiguous));
    }

    /** Every member's inverse. */
    public BatchSolution inverse() {
        return solve(identities(count()));
    }

    private Batch identities(int count) {
        int n = factors.n();
        double[] identities = new double[count * n * n];
        for (int row = 0; row < count * n; row++) {
            identities[row * n + row % n] = 1;
        }
        return Batch.rowMajor(count, n, n, identities);
    }

    /** One member's determinant. That of a singular member is the product of its pivots; a non-finite one's is NaN. */
    public Determinant determinant(int member) {
        int n = factors.n();
        int at = Objects.checkIndex(member, count()) * n * n;
        SecondLook look = looks.get(member);
        if (look != null && look.isNonsingular()) {
            return new Determinant(look.determinant(compute));
        }
        return new Determinant(
                status(member) == Status.NON_FINITE
                        ? new ScaledProduct(Double.NaN, 0)
                        : ScaledProduct.of(RowSwaps.sign(factors.pivots(), member * n, n), n, factors.lu(), at, n + 1),
                () -> determinantError(member));
    }

    /** Only the engine knows the order of its factors, so the member is rebuilt from its inverse, and factored on the host. */
    private double determinantError(int member) {
        int n = factors.n();
        if (n == 0) {
            return 0;
        }
        BatchFactors own = new BatchFactors(
                n,
                Arrays.copyOfRange(factors.lu(), member * n * n, (member + 1) * n * n),
                Arrays.copyOfRange(factors.pivots(), member * n, (member + 1) * n),
                new Status[] {factors.statuses()[member]});
        double[] inverse = new double[n * n];
        Status[] status = new Status[1];
        compute.engine.solveBatch(own, identities(1), inverse, status);
        if (status[0] != Status.OK) {
            return Double.POSITIVE_INFINITY;
        }
        Compute host = compute.onHost();
        Dense rebuilt =
                LuFactors.of(host, Dense.wrap(n, n, inverse), Pivoting.PARTIAL).solveNearby(Dense.identity(n));
        return host.firstNonFinite(rebuilt) >= 0
                ? Double.POSITIVE_INFINITY
                : LuFactors.of(host, rebuilt, Pivoting.PARTIAL).sensitivity().determinantError();
    }
}
