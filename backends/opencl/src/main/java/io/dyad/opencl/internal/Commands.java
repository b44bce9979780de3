package io.dyad.opencl.internal;

import io.dyad.device.internal.Counters;
import io.dyad.device.internal.Counters.Counter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;

/**
 * An in-order queue, and the events of its commands. A command can fail after it was queued, and only its event need tell, so
 * each is looked at. That also gives the driver's own times.
 */
final class Commands implements AutoCloseable {
    /** One queued command. */
    static final class Command {
        private final long event;
        private final Counter timer;
        private final String doing;

        private Command(long event, Counter timer, String doing) {
            this.event = event;
            this.timer = timer;
            this.doing = doing;
        }
    }

    final long queue;

    private final Counters counters;
    private final List<Command> pending = new ArrayList<>();
    private final PointerBuffer event = BufferUtils.createPointerBuffer(1);

    Commands(long context, long device, Counters counters) {
        this.counters = counters;
        int[] status = new int[1];
        queue = CL10.clCreateCommandQueue(context, device, CL10.CL_QUEUE_PROFILING_ENABLE, status);
        Errors.check(status[0], "creating a queue");
    }

    /** Queues a command, which is given the place for its event, and whose time goes to {@code timer}. */
    Command add(String doing, Counter timer, ToIntFunction<PointerBuffer> enqueue) {
        Errors.checkUse(enqueue.applyAsInt(event), doing);
        Command command = new Command(event.get(0), timer, doing);
        pending.add(command);
        return command;
    }

    /** Waits for a command, and makes sure that it and all before it have happened. */
    void await(Command command) {
        int count = pending.indexOf(command) + 1;
        if (count == 0) {
            return;
        }
        int waited = CL10.clWaitForEvents(command.event);
        List<Command> ended = pending.subList(0, count);
        // A failed command says more than the wait that it spoiled.
        ended.forEach(Commands::requireNoFailure);
        Errors.checkUse(waited, "waiting for the device");
        for (Command each : ended) {
            counters.add(
                    each.timer,
                    time(each, CL10.CL_PROFILING_COMMAND_END) - time(each, CL10.CL_PROFILING_COMMAND_START));
            CL10.clReleaseEvent(each.event);
        }
        ended.clear();
    }

    void finish() {
        if (!pending.isEmpty()) {
            await(pending.get(pending.size() - 1));
        }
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
