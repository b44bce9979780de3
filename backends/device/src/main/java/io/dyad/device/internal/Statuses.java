package io.dyad.device.internal;

import io.dyad.Status;
import io.dyad.internal.stack.Stack;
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

    /** Fetches answers whose marks tell their statuses, and reads those while they are in the cache. */
    static Transfer fetchWithAnswers(int from, Stack x, Status[] statuses, int first, int count) {
        int size = x.size();
        return new Transfer(from, count * size, (staged, done, length) -> {
            x.receive(first * size + done, length, staged);
            readMarks(x, statuses, first + done / size, first + (done + length) / size);
        });
    }

    private static void readMarks(Stack x, Status[] statuses, int from, int to) {
        for (int member = from; member < to; member += Math.min(ALL_OK.length, to - member)) {
            System.arraycopy(ALL_OK, 0, statuses, member, Math.min(ALL_OK.length, to - member));
        }
        for (int member = from; member < to; member++) {
            double mark = x.get(member, 0, 0);
            if (!Double.isFinite(mark)) {
                statuses[member] = mark > 0 ? Status.SINGULAR : Status.NON_FINITE;
                x.spoil(member);
            }
        }
    }
}
