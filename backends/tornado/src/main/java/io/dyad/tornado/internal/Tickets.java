package io.dyad.tornado.internal;

import io.dyad.device.internal.Kernel;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * The device's proof that every launch and transfer has happened, since TornadoVM only prints a driver's errors and goes on.
 *
 * <p>Launches carry consecutive tickets. A kernel runs only if the one before it has left its ticket in {@code turn}, so
 * after a launch that was lost, or whose arguments were, nothing runs again. Staged data carries the ticket too, both ways.
 * So a download that has the right one proves all that went before.
 */
public final class Tickets {
    /** Where the arguments have the ticket and the number of groups, after the kernel's own. */
    static final int TICKET = Kernel.MAX_ARGUMENTS;

    static final int GROUPS = TICKET + 1;

    private Tickets() {}

    /**
     * 1 if this group may run, or else 0. A kernel multiplies its arguments by that and so finds nothing to do; if it returned
     * early, PoCL would get its barriers wrong.
     *
     * <p>Tickets take turns at two places, so that none is read and written in one launch. Arguments that were left from the
     * launch before pass, but on no more groups than they are safe for, and they pass nothing new on.
     */
    static int admit(KernelContext context, IntArray p, IntArray turn) {
        int ticket = p.get(TICKET);
        int due = (turn.get(ticket & 1) == ticket ? 1 : 0) * (context.groupIdx < p.get(GROUPS) ? 1 : 0);
        if (context.globalIdx < due) {
            turn.set(1 - (ticket & 1), ticket + 1);
        }
        return due;
    }

    /** This group's place in its kernel's grid. */
    static int group(KernelContext context, IntArray p, int due) {
        return context.groupIdx + due * p.get(Kernel.FIRST_GROUP);
    }

    /** Starts the chain, and uses the buffer, so that a driver that has put off allocating it must do so. */
    public static void start(KernelContext context, DoubleArray x, IntArray p, IntArray turn) {
        int ticket = p.get(TICKET);
        if (context.globalIdx == 0) {
            turn.set(ticket & 1, ticket);
            turn.set(1 - (ticket & 1), ticket + 1);
            x.set(0, 0);
        }
    }

    /** Copies a staging array into the buffer. Takes the place, the count, and where the array has its ticket. */
    public static void receive(KernelContext context, DoubleArray x, IntArray p, IntArray turn, DoubleArray staged) {
        int due = admit(context, p, turn);
        int k = context.globalIdx;
        if (k < due * p.get(1)) {
            x.set(p.get(0) + k, staged.get(k));
        }
        int ticket = p.get(TICKET);
        if (k < due * ((int) staged.get(due * p.get(2)) == ticket ? 0 : 1)) {
            turn.set(1 - (ticket & 1), ticket - 1);
        }
    }

    /** Copies a part of the buffer into a staging array. Takes the same. */
    public static void send(KernelContext context, DoubleArray x, IntArray p, IntArray turn, DoubleArray staged) {
        int due = admit(context, p, turn);
        int k = context.globalIdx;
        if (k < due * p.get(1)) {
            staged.set(k, x.get(p.get(0) + k));
        }
        if (k < due) {
            staged.set(p.get(2), p.get(TICKET));
        }
    }
}
