package io.dyad.internal.lowrank;

import io.dyad.internal.cholesky.CholeskyFactors;
import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.run.Progress;
import io.dyad.spi.Primitives;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Egerváry's steps on a matrix of which only the pivots' rows and columns are read (Bebendorf 2000). An {@link EntrySample} points to the pivots. Once
 * it is quiet, each part's last column points to further ones, until their dyads are small too. It goes well under the tolerance, so that {@link #truncated} can spend that on fewer dyads.
 */
final class CrossApproximation {
    /** The share of the tolerance at which the steps end. It takes under a hundredth of the tolerance's square. */
    static final double MARGIN = 0.125;

    /** How many times the pivot an entry of its column may be, before that entry's row is read too. */
    private static final double LOOSENESS = 4;

    /** A column with this share of its largest entry in a lead's row works on the same part of the matrix, and its own lead replaces that. */
    private static final double SAME_PART = 0x1p-4;

    /** The share of A's Frobenius norm that the rounding of some hundred steps leaves. No sample shows less. */
    private static final double ROUNDING = 64 * Dense.EPSILON;

    /** Added to a factor's Gram matrix, this keeps it definite. It only overstates errors. */
    private static final double SHIFT = 0x1p-40;

    private final Compute compute;
    private final Dense.Entries a;
    private final RankRequest request;
    private final Primitives primitives;
    private final EntrySample sample;
    private final BitSet usedRows = new BitSet();
    private final double[] row;
    private final double[] column;

    /** Dyad k is weights[k] times row k of each, which has unit length. */
    private Dense lefts;

    private Dense rights;
    private Dense weights;
    private int steps;
    private long read;

    /** The row that a dyad's column points to, and that dyad's weight. Until one is small, the sample may have missed a corner there. */
    private record Lead(int row, double weight) {}

    private final List<Lead> leads = new ArrayList<>();

    /** The sum of the dyads is leftsᵀ · leftRoot⁻¹ · core · rightRoot⁻ᵀ · rights, where both outer factors are orthonormal. */
    private record Core(int steps, Dense leftRoot, Dense core, Dense rightRoot, double spectral, double frobenius) {}

    private Core core;

    /** Takes at most so many steps. Neither size is zero. */
    CrossApproximation(Compute compute, int m, int n, Dense.Entries a, RankRequest request, int mostSteps) {
        this.compute = compute;
        this.a = a;
        this.request = request;
        row = new double[n];
        column = new double[m];
        lefts = Dense.zeros(1, m);
        rights = Dense.zeros(1, n);
        weights = Dense.zeros(1, 1);
        primitives = compute.host.primitives(64.0 * (m + n));
        sample = new EntrySample(m, n, a);
        read = sample.size();
        core = new Core(0, Dense.zeros(0, 0), Dense.zeros(0, 0), Dense.zeros(0, 0), 0, 0);
        run(mostSteps);
    }

    private void run(int mostSteps) {
        int enough = Integer.MAX_VALUE;
        while (steps < mostSteps) {
            Progress.checkInterrupt();
            double error = error();
            // Where the remainder falls slowly, the margin would take more steps than the rank can answer for.
            enough = error <= target() ? Math.min(enough, steps + steps / 2 + 2) : Integer.MAX_VALUE;
            double negligible = (steps >= enough ? 1 : MARGIN) * target();
            leads.removeIf(lead -> lead.weight <= negligible || usedRows.get(lead.row));
            if (error > negligible) {
                step(sample.rowOfLargest(primitives));
            } else if (!leads.isEmpty()) {
                step(leads.remove(leads.size() - 1).row);
            } else if (core.steps == steps) {
                return;
            } else {
                core = core();
            }
            // The norm, and with it a relative tolerance, is known only from the dyads.
            core = Integer.bitCount(steps) == 1 ? core() : core;
        }
        core = core();
    }

    /** As a magnitude. */
    double tolerance() {
        return request.tolerance(core.spectral, Scaling.NONE);
    }

    /** The tolerance, unless that is lost in rounding. */
    double target() {
        return Math.max(tolerance(), ROUNDING * core.frobenius);
    }

    /** Estimates the Frobenius norm of what the steps have left. */
    double error() {
        return sample.norm(primitives);
    }

    /** The entries that have been read, in units of one row and one column. */
    double crossesRead() {
        return read / ((double) row.length + column.length);
    }

    /** Takes a dyad from a row of the remainder, unless that is zero. */
    private void step(int first) {
        int i = first;
        int j = readRow(i);
        if (row[j] == 0) {
            usedRows.set(i);
            sample.clear(i);
            return;
        }
        int largest = readColumn(j);
        if (Math.abs(column[largest]) / LOOSENESS > Math.abs(row[j])) {
            i = largest;
            readRow(i);
        }
        double pivot = column[i] != 0 ? column[i] : row[j];
        column[i] = pivot;
        for (int t = 0; t < column.length; t++) {
            column[t] /= pivot;
        }
        sample.subtract(column, row);
        usedRows.set(i);
        keep();
        double reached = SAME_PART * primitives.largest(column.length, column, 0);
        leads.removeIf(lead -> Math.abs(column[lead.row]) > reached);
        usedRows.stream().forEach(used -> column[used] = 0);
        int next = primitives.indexOfLargest(column.length, column, 0);
        if (column[next] != 0) {
            leads.add(new Lead(next, weights.get(steps - 1, 0)));
        }
    }

    /** Fills {@link #row} from the remainder, and returns the place of its largest entry. */
    private int readRow(int i) {
        for (int j = 0; j < row.length; j++) {
            row[j] = a.at(i, j);
        }
        read += row.length;
        return subtractDyads(lefts, i, rights, row);
    }

    private int readColumn(int j) {
        for (int i = 0; i < column.length; i++) {
            column[i] = a.at(i, j);
        }
        read += column.length;
        return subtractDyads(rights, j, lefts, column);
    }

    private int subtractDyads(Dense across, int place, Dense along, double[] line) {
        Dense multiples = Dense.of(steps, 1, (k, unused) -> weights.get(k, 0) * across.get(k, place));
        compute.subtractProduct(
                along.block(0, 0, steps, line.length).transposed(), multiples, Dense.wrap(line.length, 1, line));
        return primitives.indexOfLargest(line.length, line, 0);
    }

    /** Keeps the dyad of {@link #column} and {@link #row}, which it scales. */
    private void keep() {
        int most = Math.min(column.length, row.length);
        lefts = compute.withRoomFor(lefts, steps + 1, most);
        rights = compute.withRoomFor(rights, steps + 1, most);
        weights = compute.withRoomFor(weights, steps + 1, most);
        weights.set(steps, 0, Norms.normalize(primitives, column) * Norms.normalize(primitives, row));
        compute.requireInRange("the matrix's norm", weights.block(steps, 0, 1, 1));
        System.arraycopy(column, 0, lefts.data, lefts.index(steps, 0), column.length);
        System.arraycopy(row, 0, rights.data, rights.index(steps, 0), row.length);
        steps++;
    }

    private Core core() {
        return core.steps == steps ? core : newCore();
    }

    private Core newCore() {
        Dense leftRoot = root(lefts);
        Dense rightRoot = root(rights);
        Dense product =
                compute.multiply(leftRoot, Dense.of(steps, steps, (k, t) -> weights.get(k, 0) * rightRoot.get(t, k)));
        compute.requireInRange("the matrix's norm", product);
        Scaling scaling = Scaling.intoRange(Norms.largest(primitives, product));
        double spectral = Math.scalb(Norms.spectral(primitives, scaling.applyTo(product)), -scaling.common());
        return new Core(steps, leftRoot, product, rightRoot, spectral, Norms.frobenius(primitives, product));
    }

    /** The R of a factor's QR, from its Gram matrix. Pivoting has kept the factor well conditioned. */
    private Dense root(Dense lines) {
        Dense used = lines.block(0, 0, steps, lines.columns);
        Dense gram = compute.multiply(used, used.transposed());
        for (int k = 0; k < steps; k++) {
            gram.set(k, k, gram.get(k, k) + steps * SHIFT);
        }
        return new CholeskyFactors(compute, gram).root();
    }

    /** Nearly the fewest dyads that leave the sum of these a given norm, within the limits on their number. */
    Dyads truncated(double allowed, int minRank, int maxRank) {
        Dyads small = Truncation.of(compute, core.core, allowed, maxRank);
        if (small.rank() < Math.min(minRank, maxRank)) {
            small = Truncation.of(compute, core.core, 0, Math.min(minRank, maxRank));
        }
        Dense left = compute.copy(small.left());
        Dense right = compute.copy(small.right().transposed());
        compute.solve(Triangle.UPPER, core.leftRoot, left);
        compute.solve(Triangle.UPPER, core.rightRoot, right);
        return new Dyads(
                compute.multiply(left.transposed(), lefts.block(0, 0, steps, column.length))
                        .transposed(),
                compute.multiply(right.transposed(), rights.block(0, 0, steps, row.length)),
                small.dropped());
    }
}
