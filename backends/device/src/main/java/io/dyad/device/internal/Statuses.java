package io.dyad.device.internal;

import io.dyad.Status;
import java.util.Arrays;
import java.util.List;

/** Transfers of members' statuses, in the two forms that {@link Kernel} describes. */
final class Statuses {
    private static final List<Status> BY_CODE = List.of(Status.OK, Status.SINGULAR, Status.NON_FINITE);

    private Statuses() {}

    static Transfer send(Status[] from, int at, int length, int to) {
        return new Transfer(to, length, (staged, first, count) -> {
            for (int k = at + first; k < at + first + count; k++) {
                staged.put(BY_CODE.indexOf(from[k]));
            }
        });
    }

    static Transfer fetch(int from, Status[] to, int at, int length) {
        return new Transfer(from, length, (staged, first, count) -> {
            for (int k = at + first; k < at + first + count; k++) {
                to[k] = BY_CODE.get((int) staged.get());
            }
        });
    }

    /** Fetches answers of {@code size} entries each, whose marks tell their statuses. */
    static Transfer fetchWithAnswers(int from, double[] x, int size, Status[] statuses, int first, int count) {
        return Transfer.fetch(from, x, first * size, count * size).then(() -> {
            Arrays.fill(statuses, first, first + count, Status.OK);
            for (int member = first; member < first + count; member++) {
                double mark = x[member * size];
                if (!Double.isFinite(mark)) {
                    statuses[member] = mark > 0 ? Status.SINGULAR : Status.NON_FINITE;
                    Arrays.fill(x, member * size, (member + 1) * size, Double.NaN);
                }
            }
        });
    }
}
