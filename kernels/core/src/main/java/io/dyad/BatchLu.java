package io.dyad;

import io.dyad.internal.batch.KeptBatch;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.ScaledProduct;
import io.dyad.internal.lu.LuFactors;
import io.dyad.internal.scale.ScaledDeterminant;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.Stack;
import java.util.Objects;

/**
 * The partial-pivot factors of a batch of square matrices, to solve with again and again. Immutable, thread-safe. A GPU backend keeps
 * them on its device, and fetches them for the first determinant.
 */
public final class BatchLu {
    private final Compute compute;
    private final KeptBatch factors;

    BatchLu(Compute compute, Stack a, Tolerance tolerance) {
        this.compute = compute;
        factors = new KeptBatch(compute, a.count(), a.rows(), tolerance.pivotRule(), true);
        factors.factor(new BatchJob(), a);
    }

    /** The name of the backend that made this. */
    public String backend() {
        return compute.backend;
    }

    /** The number of members. */
    public int count() {
        return factors.count();
    }

    /** Whether one member can be solved with. */
    public Status status(int member) {
        return factors.statuses[Objects.checkIndex(member, count())];
    }

    /** Solves each member with its own right sides, or all with the same if B has one member. */
    public BatchSolution solve(Batch b) {
        Checks.sides(count(), factors.n, b);
        return solve(b.stack);
    }

    private BatchSolution solve(Stack b) {
        return new BatchSolution(
                compute.backend,
                count(),
                b,
                (x, statuses, ambiguous) -> factors.solve(new BatchJob().into(x), b, statuses, ambiguous));
    }

    /** Every member's inverse. */
    public BatchSolution inverse() {
        return solve(KeptBatch.identity(count() == 0 ? 0 : factors.n));
    }

    /** One member's determinant. That of a singular member is the product of its pivots; a non-finite one's is NaN. */
    public Determinant determinant(int member) {
        boolean finite = status(member) != Status.NON_FINITE;
        ScaledDeterminant equilibrated = factors.equilibratedDeterminant(member);
        return equilibrated != null
                ? new Determinant(equilibrated)
                : new Determinant(
                        finite ? factors.pivotProduct(member) : new ScaledProduct(Double.NaN, 0),
                        () -> determinantError(member));
    }

    /** Only the engine knows the order of its factors, so the member is rebuilt from its inverse, and factored on the host. */
    private double determinantError(int member) {
        int n = factors.n;
        if (n == 0) {
            return 0;
        }
        double[] inverse = factors.inverse(member);
        if (inverse == null) {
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
