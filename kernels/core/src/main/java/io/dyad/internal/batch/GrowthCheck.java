package io.dyad.internal.batch;

import io.dyad.Status;
import io.dyad.internal.cpu.Growth;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.stack.Answers;
import io.dyad.internal.stack.Stack;
import io.dyad.spi.Primitives;

/** The test of {@link Growth} on the host, for an engine that judges by pivots alone. */
final class GrowthCheck {
    /** The entries of members that one task goes through. */
    private static final int TASK = 1 << 16;

    private GrowthCheck() {}

    private interface Check {
        void accept(Primitives primitives, int member, double largest);
    }

    /** Calls each member singular whose answer has a residual that only harmful growth can explain. */
    static void overAnswers(Compute compute, Stack a, Stack b, Stack x, Status[] statuses) {
        atEachSolved(compute, a, statuses, (primitives, member, largest) -> {
            if (residual(compute, primitives, Dense.member(a, member), Dense.member(b, member), Dense.member(x, member))
                    > Growth.HARMFUL * Dense.EPSILON * largest) {
                statuses[member] = Answers.settle(Status.SINGULAR, b, x, member);
            }
        });
    }

    /** Calls each member singular whose U has grown. */
    static void overFactors(Compute compute, Stack a, double[] lu, Status[] statuses) {
        atEachSolved(compute, a, statuses, (primitives, member, largest) -> {
            if (Growth.isHarmful(primitives, largest, a.rows(), lu, member * a.size(), a.rows())) {
                statuses[member] = Status.SINGULAR;
            }
        });
    }

    private static void atEachSolved(Compute compute, Stack a, Status[] statuses, Check check) {
        int size = a.size();
        compute.host.forRanges(a.count(), Math.max(1, TASK / size), 16.0 * a.count() * size, (scratch, from, to) -> {
            Primitives primitives = scratch.primitives();
            for (int member = from; member < to; member++) {
                if (statuses[member] == Status.OK) {
                    check.accept(primitives, member, primitives.largest(size, a.array(), a.at(member)));
                }
            }
        });
    }

    /** ‖b − Ax‖∞ for a sum of the member's sides, each divided by its √n‖x‖∞, so that one product serves them all. */
    private static double residual(Compute compute, Primitives primitives, Dense a, Dense sides, Dense answers) {
        int n = a.rows;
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
