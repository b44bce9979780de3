package io.dyad.opencl.internal;

import io.dyad.device.internal.Counters;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.opencl.internal.Overlap.Span;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;

/**
 * An in-order queue, and the events of its commands. A command can fail after it was queued, and only its event need tell, so
 * each is looked at. That also gives the driver's own times.
 */
final class Commands implements AutoCloseable {
    /** Queues a command that waits for some events, if there are any, and gives its own. Returns the driver's code. */
    interface Enqueue {
        int to(long queue, @Nullable PointerBuffer waitList, PointerBuffer event);
    }

    /** One queued command. */
    final class Command {
        private final long event;
        private final Counter timer;
        private final String doing;
        private @Nullable Command after;
        private boolean ended;

        private Command(long event, Counter timer, String doing, @Nullable Command after) {
            this.event = event;
            this.timer = timer;
            this.doing = doing;
            this.after = after;
        }

        /** Waits for it, and makes sure that it and all that it follows have happened. */
        void await() {
            while (!ended) {
                end(pending.element());
            }
        }

        private long queue() {
            return queue;
        }
    }

    final long queue;

    private final Counters counters;
    private final Consumer<Span> busy;
    private final Deque<Command> pending = new ArrayDeque<>();
    private final PointerBuffer event = BufferUtils.createPointerBuffer(1);
    private final PointerBuffer waitList = BufferUtils.createPointerBuffer(1);

    Commands(long context, long device, Counters counters, Consumer<Span> busy) {
        this.counters = counters;
        this.busy = busy;
        int[] status = new int[1];
        queue = CL10.clCreateCommandQueue(context, device, CL10.CL_QUEUE_PROFILING_ENABLE, status);
        Errors.check(status[0], "creating a queue");
    }

    /** Queues a command, whose time goes to {@code timer}, and which may have to follow one on another queue. */
    Command add(String doing, Counter timer, @Nullable Command earlier, Enqueue enqueue) {
        Command after = null;
        if (earlier != null && earlier.queue() != queue) {
            flush(earlier.queue());
            after = earlier.ended ? null : earlier;
        }
        Errors.checkUse(enqueue.to(queue, after == null ? null : waitList.put(0, after.event), event), doing);
        Command command = new Command(event.get(0), timer, doing, after);
        pending.add(command);
        return command;
    }

    /** A driver may hold commands back until it is told to start, or until they are waited for. */
    void flush() {
        flush(queue);
    }

    private static void flush(long queue) {
        Errors.checkUse(CL10.clFlush(queue), "starting the device");
    }

    void finish() {
        while (!pending.isEmpty()) {
            end(pending.element());
        }
    }

    private void end(Command oldest) {
        if (oldest.after != null) {
            oldest.after.await();
            oldest.after = null;
        }
        int waited = CL10.clWaitForEvents(oldest.event);
        // A failed command says more than the wait that it spoiled.
        requireNoFailure(oldest);
        Errors.checkUse(waited, "waiting for the device");
        Span span =
                new Span(time(oldest, CL10.CL_PROFILING_COMMAND_START), time(oldest, CL10.CL_PROFILING_COMMAND_END));
        counters.add(oldest.timer, span.end() - span.start());
        busy.accept(span);
        pending.remove();
        oldest.ended = true;
        CL10.clReleaseEvent(oldest.event);
    }

    private static void requireNoFailure(Command command) {
        int[] state = new int[1];
        Errors.check(
                CL10.clGetEventInfo(command.event, CL10.CL_EVENT_COMMAND_EXECUTION_STATUS, state, null), command.doing);
        Errors.checkUse(Math.min(CL10.CL_SUCCESS, state[0]), command.doing);
    }

    /** Zero where the driver keeps no times, which is no reason to refuse an answer. */
    private static long time(Command command, int name) {
        long[] nanos = new long[1];
        CL10.clGetEventProfilingInfo(command.event, name, nanos, null);
        return nanos[0];
    }

    @Override
    public void close() {
        CL10.clFinish(queue);
        pending.forEach(command -> CL10.clReleaseEvent(command.event));
        CL10.clReleaseCommandQueue(queue);
    }
}
