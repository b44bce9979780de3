package io.dyad.internal.cpu;

import io.dyad.Status;
import io.dyad.spi.PivotRule;

/** How a batch is judged by default: each member that needs a second look, on the host, is handed over as singular. */
public final class FirstLook {
    /** √ε. Both a pivot that cancellation has made and one in a small unit are under it, and any engine can apply it. */
    public static final PivotRule RULE = new PivotRule(0x1p-26, 0);

    private FirstLook() {}

    /** Whether members with harmful {@link Growth} are handed over too. */
    @SuppressWarnings("ReferenceEquality") // A caller's own rule with the same numbers gets no second look.
    public static boolean watchesGrowth(PivotRule rule, int n) {
        return rule == RULE && n > Growth.SAFE_ROWS;
    }

    /** The status of such a member. */
    public static Status grown(Status status) {
        return status == Status.OK ? Status.SINGULAR : status;
    }
}
