package io.dyad.internal.stack;

import io.dyad.Status;
import io.dyad.spi.PivotRule;
import java.util.Arrays;

/** {@link PivotRule#settle} for members that lie anywhere in their arrays. */
public final class Answers {
    private Answers() {}

    public static Status settle(Status factors, Stack b, Stack x, int member) {
        return settle(factors, b.size(), b.array(), b.at(member), x.array(), x.at(member));
    }

    public static Status settle(Status factors, int size, double[] b, int bAt, double[] x, int xAt) {
        if (factors == Status.OK && isFinite(size, x, xAt)) {
            return Status.OK;
        }
        boolean singular = factors == Status.SINGULAR && isFinite(size, b, bAt);
        Arrays.fill(x, xAt, xAt + size, Double.NaN);
        return singular ? Status.SINGULAR : Status.NON_FINITE;
    }

    private static boolean isFinite(int length, double[] values, int at) {
        boolean finite = true;
        for (int i = at; i < at + length; i++) {
            finite &= Math.abs(values[i]) <= Double.MAX_VALUE;
        }
        return finite;
    }
}
