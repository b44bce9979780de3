package io.dyad.internal.batch;

import io.dyad.Batch;
import io.dyad.Status;
import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.spi.BatchFactors;
import io.dyad.spi.PivotRule;
import io.dyad.spi.Primitives;

/** The {@link FirstLook}'s test of growth, on the host, for the engines that judge by pivots alone. The CPU's has its own. */
public final class GrowthCheck {
    /** The entries of members that one task goes through. */
    private static final int TASK = 1 << 16;

    private GrowthCheck() {}

    private interface Check {
        void accept(Primitives primitives, int member, double largest);
    }

    /** Calls each member singular whose answer has a residual that only harmful growth can explain. */
    public static void overAnswers(Compute compute, Batch a, Batch b, PivotRule rule, double[] x, Status[] statuses) {
        if (isNeeded(compute, rule, a)) {
            atEachSolved(compute, a, statuses, (primitives, member, largest) -> {
                if (residual(compute, primitives, Dense.member(a, member), b, member, x)
                        > Growth.HARMFUL * Dense.EPSILON * largest) {
                    statuses[member] = PivotRule.settle(Status.SINGULAR, b, member, x);
                }
            });
        }
    }

    /** The factors' statuses, with each member singular whose U has grown. The factors themselves stay as they are. */
    public static Status[] overFactors(Compute compute, Batch a, BatchFactors factors) {
        if (!isNeeded(compute, FirstLook.RULE, a)) {
            return factors.statuses();
        }
        int n = a.rows();
        Status[] statuses = factors.statuses().clone();
        atEachSolved(compute, a, statuses, (primitives, member, largest) -> {
            if (Growth.isHarmful(primitives, largest, n, factors.lu(), member * n * n, n)) {
                statuses[member] = Status.SINGULAR;
            }
        });
        return statuses;
    }

    private static boolean isNeeded(Compute compute, PivotRule rule, Batch a) {
        return !compute.isOnCpu() && FirstLook.watchesGrowth(rule, a.rows());
    }

    private static void atEachSolved(Compute compute, Batch a, Status[] statuses, Check check) {
        int size = a.rows() * a.rows();
        compute.host.forRanges(a.count(), Math.max(1, TASK / size), 16.0 * a.data().length, (scratch, from, to) -> {
            Primitives primitives = scratch.primitives();
            for (int member = from; member < to; member++) {
                if (statuses[member] == Status.OK) {
                    check.accept(primitives, member, primitives.largest(size, a.data(), member * size));
                }
            }
        });
    }

    /** ‖b − Ax‖∞ for a sum of the member's sides, each divided by its √n‖x‖∞, so that one product serves them all. */
    private static double residual(Compute compute, Primitives primitives, Dense a, Batch b, int member, double[] x) {
        int n = a.rows;
        Dense sides = Dense.member(b, member);
        Dense answers = new Dense(x, member * n * sides.columns, n, sides.columns, sides.columns, 1);
        double[] sum = new double[n];
        double[] left = new double[n];
        for (int side = 0; side < sides.columns; side++) {
            double largest = 0;
            for (int i = 0; i < n; i++) {
                double magnitude = Math.abs(answers.get(i, side));
                largest = magnitude > largest ? magnitude : largest;
            }
            // Unequal shares keep opposite sides from cancelling.
            double share = largest < Double.MIN_NORMAL ? 0 : 1 / largest / ((side + 1) * Math.sqrt(n));
            for (int i = 0; i < n; i++) {
                sum[i] += share * answers.get(i, side);
                left[i] += share * sides.get(i, side);
            }
        }
        compute.subtractProduct(a, sum, 0, left, 0);
        return primitives.largest(n, left, 0);
    }
}
