// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.Progress;
import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.ThreadTeam;
import io.dyad.internal.run.View;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * {@link BlockedLu} on several threads. The matrix is cut into blocks of columns, one panel wide. A block takes each
 * earlier panel's update in turn and is then factored itself. The next panel goes first, so that it is ready by the time
 * the other threads have finished with the current one; there is no barrier.
 */
final class LookAhead {
    /** A task lasts milliseconds and its successor is then ready, so waiting threads spin before they sleep. */
    private static final int SPINS = 1 << 14;

    private final int m;
    private final int n;
    private final int[] pivots;
    private final Safeguards guards;
    private final Progress progress;
    private final int width;
    private final int panels;

    /** For each block, how many panels it has been through, its own included. */
    private final int[] stage;

    private final boolean[] claimed;
    private int factored;
    private int unfinished;
    private volatile int changes;
    private volatile boolean givenUp;

    private LookAhead(int m, int n, int[] pivots, int width, Safeguards guards, Progress progress) {
        this.m = m;
        this.n = n;
        this.pivots = pivots;
        this.width = width;
        this.guards = guards;
        this.progress = progress;
        panels = (Math.min(m, n) + width - 1) / width;
        unfinished = (n + width - 1) / width;
        stage = new int[unfinished];
        claimed = new boolean[unfinished];
    }

    static boolean factor(
            CpuContext host, int threads, int width, View a, int[] pivots, Safeguards guards, Progress progress) {
        LookAhead job = new LookAhead(a.rows(), a.columns(), pivots, width, guards, progress);
        host.together(threads, (team, scratch) -> job.work(team, scratch, scratch.views.of(a)));
        if (job.givenUp) {
            return false;
        }
        // A panel is read until the last update, so only now can later swaps move its rows.
        int steps = Math.min(a.rows(), a.columns());
        host.forRanges(
                steps,
                width,
                16.0 * steps * steps,
                (scratch, from, to) -> RowSwaps.apply(
                        scratch.primitives(),
                        pivots,
                        to,
                        steps,
                        scratch.views.of(a).columns(from, to)));
        return true;
    }

    private void work(ThreadTeam team, Scratch scratch, View a) {
        int mark = scratch.views.mark();
        scratch.flushes = guards.flushes();
        while (team.goesOn() && !givenUp) {
            int seen = changes;
            Task task = claim(PackedGemm.mostColumns(scratch.blocking, width) / width);
            if (task != null) {
                run(scratch, a, task);
                scratch.views.release(mark);
                release(task);
            } else if (!await(seen)) {
                return;
            }
        }
    }

    /** Takes the next panel's block if it can move, or else the ready blocks that are furthest behind. */
    private synchronized @Nullable Task claim(int mostBlocks) {
        int first = -1;
        for (int block = Math.min(factored, stage.length); block < stage.length; block++) {
            if (isReady(block) && (first < 0 || (first > factored && stage[block] < stage[first]))) {
                first = block;
            }
        }
        if (first < 0) {
            return null;
        }
        int end = first + 1;
        // Neighbours share one pass over the panel, while enough blocks remain to keep every thread busy.
        int blocks = first == factored ? 1 : Math.min(mostBlocks, (stage.length - first) / 4);
        while (end < first + blocks && isReady(end) && stage[end] == stage[first]) {
            end++;
        }
        Arrays.fill(claimed, first, end, true);
        return new Task(stage[first], first, end);
    }

    private boolean isReady(int block) {
        return !claimed[block] && (stage[block] < factored || (stage[block] == block && block < panels));
    }

    private void run(Scratch scratch, View a, Task task) {
        int left = task.panel * width;
        int right = Math.min(Math.min(m, n), left + width);
        int from = Math.max(right, task.first * width);
        int to = (int) Math.min(n, (long) task.end * width);
        double flops = (right - left) * (2.0 * m - left - right) * (to - from);
        scratch.expect(flops);
        View panel = a.columns(left, right);
        if (task.first == task.panel) {
            RecursivePanel.factor(scratch, panel, left, pivots);
            if (BlockedLu.hasPivotUnder(guards.leastPivot(), panel, left)) {
                givenUp = true;
                return;
            }
        }
        BlockedLu.update(scratch, panel.rows(left, m), left, pivots, a.columns(from, to));
        progress.add(flops);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Written only under the lock.
    private synchronized void release(Task task) {
        for (int block = task.first; block < task.end; block++) {
            claimed[block] = false;
            stage[block]++;
            if (stage[block] == Math.min(block + 1, panels)) {
                unfinished--;
            }
        }
        if (task.first == task.panel) {
            factored++;
        }
        changes++;
        notifyAll();
    }

    /** Waits a short while for a running task to end; false once all the work is done. */
    @SuppressWarnings("WaitNotInLoop") // The caller's loop looks again, and sees failures too.
    private boolean await(int seen) {
        synchronized (this) {
            if (unfinished == 0) {
                return false;
            }
        }
        for (int spin = 0; spin < SPINS && changes == seen; spin++) {
            Thread.onSpinWait();
        }
        synchronized (this) {
            try {
                if (changes == seen) {
                    wait(20);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
        return true;
    }

    /** The blocks {@code first} up to {@code end} go through one panel; a block's own panel factors it. */
    private record Task(int panel, int first, int end) {}
}
