package io.dyad.internal.batch;

import static io.dyad.internal.dense.Dense.SQRT_EPSILON;

import io.dyad.Status;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.doubt.Doubt;
import io.dyad.internal.doubt.Noise;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.scale.ScaledDeterminant;
import io.dyad.internal.scale.ScaledFactors;
import io.dyad.internal.stack.BatchJob;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.Primitives;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A few members that the engine has handed over, gathered so that they fill the lanes. Their rows are equilibrated and they are
 * factored again. One is nonsingular if refinement settles on a random side, since with a singular matrix each step is as large as
 * the first. Its answers are then refined too. Any member about which {@link Doubt} might have more to say takes a {@link SecondLook}.
 */
final class DoubtfulMembers {
    /** The third step must be under √ε, so each gains nearly three digits. */
    private static final int TRIAL_STEPS = 3;

    /** An answer has more, so that it seldom fails where the trial has passed. */
    private static final int ANSWER_STEPS = 5;

    /** The estimate from one side is a thousand times too small about once in a thousand members. */
    private static final int RANDOM_SIDES = 3;

    /** Within this factor of 1, a column loses no digit to underflow or overflow, even in doubled precision. */
    private static final double RANGE = 0x1p500;

    final int n;

    /** Their indexes in the batch, in order. */
    private final int[] members;

    private final Compute host;
    private final LaneRefinement systems;
    private final RowEquilibration equilibration;
    private final double[] randomSides;
    private final double[] rowScales;

    /** Each member's largest magnitude, and estimates of its condition when equilibrated and as given. */
    private final double[] largest;

    private final double[] condition;
    private final double[] conditionAsGiven;
    private final boolean[] open;

    /** Null for a member that is refined here. */
    private final @Nullable SecondLook[] looks;

    /** Room for one member as given. */
    private final Dense given;

    private final Dense transposed;
    private final double[] lineLargest;
    private int count;

    DoubtfulMembers(Compute host, int capacity, int n) {
        this.host = host;
        this.n = n;
        members = new int[capacity];
        systems = new LaneRefinement(host.cpu, capacity, n);
        equilibration = new RowEquilibration(n);
        SplittableRandom random = new SplittableRandom(n);
        randomSides = new double[RANDOM_SIDES * n];
        Arrays.setAll(randomSides, i -> (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.5, 1));
        rowScales = new double[capacity * n];
        largest = new double[capacity];
        condition = new double[capacity];
        conditionAsGiven = new double[capacity];
        open = new boolean[capacity];
        looks = new SecondLook[capacity];
        given = Dense.wrap(n, n, new double[n * n]);
        transposed = given.transposed();
        lineLargest = new double[n];
    }

    void clear() {
        count = 0;
    }

    boolean isFull() {
        return count == members.length;
    }

    void add(int member) {
        members[count++] = member;
    }

    int first() {
        return members[0];
    }

    /** Does the job again for these members. Several threads may solve with the same ones, and take turns. */
    synchronized void run(Scratch scratch, BatchJob job, boolean @Nullable [] ambiguous) {
        if (job.a != null) {
            factor(scratch, job.a);
        }
        if (job.b != null) {
            solve(scratch, job.b, job.x, job.statuses);
        }
        for (int k = 0; k < count; k++) {
            SecondLook look = looks[k];
            if (job.b == null && (look == null || look.nonsingular() != null)) {
                job.statuses[members[k]] = Status.OK;
            }
            if (ambiguous != null) {
                ambiguous[members[k]] = look != null && look.ambiguous() && job.statuses[members[k]] == Status.SINGULAR;
            }
        }
    }

    private void factor(Scratch scratch, Stack a) {
        for (int k = 0; k < count; k++) {
            looks[k] = load(scratch.primitives(), a, k) ? null : lookAt(a, k);
            open[k] = looks[k] == null;
        }
        systems.factor(scratch, count);
        setRandomSide(0, false);
        systems.refine(scratch, TRIAL_STEPS, open);
        estimateConditions(scratch);
        for (int k = 0; k < count; k++) {
            if (looks[k] == null && !open[k] && isBeyondDoubt(a, k)) {
                host.counts.refinedMembers().increment();
            } else if (looks[k] == null) {
                looks[k] = lookAt(a, k);
            }
        }
    }

    /** Copies a member, and scales its rows by powers of two. False if a column is then out of range. */
    private boolean load(Primitives primitives, Stack a, int k) {
        if (a.isRowMajor()) {
            a.read(members[k], members[k] + 1, systems.a, k * n * n);
        } else {
            a.read(members[k], members[k] + 1, given.data, 0);
            primitives.transpose(n, n, given.data, 0, n, systems.a, k * n * n, n);
        }
        largest[k] = primitives.largest(n * n, systems.a, k * n * n);
        equilibration.find(primitives, systems.a, k * n * n, rowScales, k * n);
        Arrays.fill(systems.columnSizes, k * n, (k + 1) * n, 0);
        for (int row = k * n; row < (k + 1) * n; row++) {
            primitives.scale(n, rowScales[row], systems.a, row * n);
            primitives.addMagnitudes(n, systems.a, row * n, systems.columnSizes, k * n);
        }
        boolean inRange = true;
        for (int j = k * n; j < (k + 1) * n; j++) {
            inRange &= systems.columnSizes[j] > 1 / RANGE && systems.columnSizes[j] < RANGE;
        }
        return inRange;
    }

    /** One whose entries are near 1 in the equilibrated rows, or near the member's largest in its rows as given. */
    private void setRandomSide(int side, boolean asGiven) {
        for (int k = 0; k < count; k++) {
            for (int i = 0; i < n; i++) {
                systems.b[k * n + i] = randomSides[side * n + i] * (asGiven ? rowScales[k * n + i] * largest[k] : 1);
            }
        }
    }

    private void estimateConditions(Scratch scratch) {
        Arrays.fill(condition, 0);
        Arrays.fill(conditionAsGiven, 0);
        for (int side = 0; side < RANDOM_SIDES; side++) {
            // The trial has left the first side's answer.
            if (side > 0) {
                setRandomSide(side, false);
                systems.solve(scratch);
            }
            for (int k = 0; k < count; k++) {
                condition[k] = Math.max(condition[k], systems.size(k));
            }
            setRandomSide(side, true);
            systems.solve(scratch);
            for (int k = 0; k < count; k++) {
                conditionAsGiven[k] =
                        Math.max(conditionAsGiven[k], scratch.primitives().largest(n, systems.x, k * n));
            }
        }
    }

    /** Whether {@link Doubt#about} would have none, by those of its tests that need no other factors. */
    private boolean isBeyondDoubt(Stack a, int k) {
        if (Doubt.isClearAsGiven(n, 1 / conditionAsGiven[k])) {
            return true;
        }
        a.read(members[k], members[k] + 1, given.data, 0);
        return n * condition[k] * SQRT_EPSILON < 1 && !hasNoiseInRows(given) && !hasNoiseInRows(transposed);
    }

    private boolean hasNoiseInRows(Dense a) {
        for (int i = 0; i < n; i++) {
            lineLargest[i] = 0;
            for (int j = 0; j < n; j++) {
                lineLargest[i] = Math.max(lineLargest[i], Math.abs(a.get(i, j)));
            }
        }
        return Noise.isInRows(a, lineLargest);
    }

    private SecondLook lookAt(Stack a, int k) {
        return SecondLook.at(host, host.copy(Dense.member(a, members[k])));
    }

    /** The engine has called each of these singular, or not finite for its side. */
    private void solve(Scratch scratch, Stack b, Stack x, Status[] statuses) {
        for (int k = 0; k < count; k++) {
            SecondLook look = looks[k];
            if (statuses[members[k]] == Status.SINGULAR) {
                statuses[members[k]] = look == null ? Status.OK : look.solve(host, b, x, members[k]);
            }
        }
        for (int side = 0; side < b.columns(); side++) {
            for (int k = 0; k < count; k++) {
                open[k] = looks[k] == null && statuses[members[k]] == Status.OK;
                for (int i = 0; i < n; i++) {
                    systems.b[k * n + i] = open[k] ? b.get(members[k], i, side) * rowScales[k * n + i] : 0;
                }
            }
            systems.refine(scratch, ANSWER_STEPS, open);
            for (int k = 0; k < count; k++) {
                if (open[k]) {
                    statuses[members[k]] = Status.SINGULAR;
                }
                for (int i = 0; i < n && looks[k] == null && statuses[members[k]] == Status.OK; i++) {
                    x.set(members[k], i, side, systems.x[k * n + i]);
                }
            }
        }
        for (int k = 0; k < count; k++) {
            if (looks[k] == null && statuses[members[k]] == Status.SINGULAR) {
                statuses[members[k]] = SecondLook.at(host, asGiven(k)).solve(host, b, x, members[k]);
            }
        }
    }

    private Dense asGiven(int k) {
        return Dense.of(n, n, (i, j) -> systems.a[(k * n + i) * n + j] / rowScales[k * n + i]);
    }

    /** Null if the member is not among these, or is singular. */
    synchronized @Nullable ScaledDeterminant determinant(int member) {
        int k = Arrays.binarySearch(members, 0, count, member);
        if (k < 0) {
            return null;
        }
        SecondLook look = looks[k];
        if (look == null) {
            return ScaledDeterminant.of(host, asGiven(k));
        }
        ScaledFactors factored = look.nonsingular();
        return factored == null ? null : ScaledDeterminant.under(host, factored.scaling(), factored.scaled());
    }
}
