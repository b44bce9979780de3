package io.dyad;

import io.dyad.internal.cpu.Swaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.solve.SecondLook;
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

    /** The members that the engine's factors call singular, and that are not plainly so. */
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
                SecondLook.atEach(compute, a, factors.statuses(), (member, look) -> {
                    if (look.isRegular() || look.ambiguous()) {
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
        return look != null && look.isRegular() ? Status.OK : factors.statuses()[member];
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
        int n = factors.n();
        double[] identities = new double[factors.lu().length];
        for (int row = 0; row < count() * n; row++) {
            identities[row * n + row % n] = 1;
        }
        return solve(Batch.rowMajor(count(), n, n, identities));
    }

    /** One member's determinant. That of a singular member is the product of its pivots; a non-finite one's is NaN. */
    public Determinant determinant(int member) {
        int n = factors.n();
        int at = Objects.checkIndex(member, count()) * n * n;
        if (status(member) == Status.NON_FINITE) {
            return new Determinant(new ScaledProduct(Double.NaN, 0));
        }
        return new Determinant(
                ScaledProduct.of(Swaps.sign(factors.pivots(), member * n, n), n, factors.lu(), at, n + 1));
    }
}
