package io.dyad.internal.run;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads on one job. The caller does any work that no helper has claimed and never waits for a helper that has not
 * started, so a busy or full executor costs speed but cannot cause a deadlock.
 */
public final class ThreadTeam {
    private final Consumer<ThreadTeam> work;
    private int active;
    private boolean closed;
    private volatile @Nullable Throwable failure;

    private ThreadTeam(Consumer<ThreadTeam> work) {
        this.work = work;
    }

    /** Runs {@code work}, a loop that claims tasks until none is left, on this thread and on the helpers. */
    static void run(Executor executor, int helpers, Consumer<ThreadTeam> work) {
        ThreadTeam team = new ThreadTeam(work);
        try {
            for (int i = 0; i < helpers; i++) {
                executor.execute(team::join);
            }
        } catch (RuntimeException | Error notStarted) {
            // A full queue, a faulty executor or no memory for a thread: the caller takes those helpers' share.
        }
        team.join();
        team.awaitHelpers();
        if (team.failure instanceof Error error) {
            throw error;
        }
        if (team.failure instanceof RuntimeException exception) {
            throw exception;
        }
    }

    /** Whether to claim another task: false once any thread has failed or been interrupted. */
    public boolean goesOn() {
        Progress.checkInterrupt();
        return failure == null;
    }

    private void join() {
        synchronized (this) {
            if (closed) {
                return;
            }
            active++;
        }
        try {
            work.accept(this);
        } catch (RuntimeException | Error thrown) {
            failure = thrown;
        } finally {
            synchronized (this) {
                active--;
                notifyAll();
            }
        }
    }

    /** Waits even when interrupted, because helpers may still be writing to the caller's arrays. */
    private synchronized void awaitHelpers() {
        closed = true;
        boolean interrupted = false;
        while (active > 0) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
                failure = new CancellationException("interrupted");
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
