package io.dyad.device.internal;

import io.dyad.Status;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Transfers of members' statuses, in the two forms that {@link Kernel} describes. */
final class Statuses {
    private static final List<Status> BY_CODE = List.of(Status.OK, Status.SINGULAR, Status.NON_FINITE);

    /** A copy from this pays the collector's barrier once, where a fill pays it for each member. */
    private static final Status[] ALL_OK = Collections.nCopies(1024, Status.OK).toArray(Status[]::new);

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

    /** Fetches answers of {@code size} entries each, whose marks tell their statuses, and reads those while they are in the cache. */
    static Transfer fetchWithAnswers(int from, double[] x, int size, Status[] statuses, int first, int count) {
        Transfer answers = Transfer.fetch(from, x, first * size, count * size);
        return new Transfer(from, answers.length(), (staged, done, length) -> {
            answers.piece().move(staged, done, length);
            readMarks(x, size, statuses, first + done / size, first + (done + length) / size);
        });
    }

    private static void readMarks(double[] x, int size, Status[] statuses, int from, int to) {
        for (int member = from; member < to; member += Math.min(ALL_OK.length, to - member)) {
            System.arraycopy(ALL_OK, 0, statuses, member, Math.min(ALL_OK.length, to - member));
        }
        for (int member = from; member < to; member++) {
            double mark = x[member * size];
            if (!Double.isFinite(mark)) {
                statuses[member] = mark > 0 ? Status.SINGULAR : Status.NON_FINITE;
                Arrays.fill(x, member * size, (member + 1) * size, Double.NaN);
            }
        }
    }
}
