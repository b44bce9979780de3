package io.dyad.tornado.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Counters;
import io.dyad.device.internal.Counters.Counter;
import io.dyad.device.internal.Device;
import io.dyad.device.internal.DeviceMemoryException;
import io.dyad.device.internal.Kernel;
import io.dyad.tornado.internal.Graphs.Staging;
import io.dyad.tornado.internal.Graphs.Step;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.exceptions.TornadoExecutionPlanException;
import uk.ac.manchester.tornado.api.exceptions.TornadoInternalError;
import uk.ac.manchester.tornado.api.exceptions.TornadoOutOfMemoryException;

/** A device on TornadoVM: a set of {@link Graphs} for each buffer, and no trust in them without their {@link Tickets}. */
final class TornadoPlan implements Device {
    /** A plan holds on to the result of every execution, and only a new plan is rid of them. */
    private static final int MAX_EXECUTIONS = 200_000;

    /** Each makes up to four events, and TornadoVM releases an event after 1024 more: a failed one must be found before. */
    private static final int MAX_UNPROVED = 128;

    /** Doubles that cost less to move for nothing than another execution does. */
    private static final int SLACK = 1 << 14;

    /** But no transfer grows by more than this factor, so that a member's status costs at most 64 bytes. */
    private static final int MOST_PADDED = 8;

    private static final String LOST =
            "a launch or a transfer did not happen, and TornadoVM has printed the driver's error";

    private final TornadoDevice device;
    private final Counters counters;
    private final BitSet compiled = new BitSet();
    private @Nullable Graphs graphs;
    private int executions;
    private int unproved;

    /** Whether a proof has failed. Further work would bring the release of the failed event nearer. */
    private boolean broken;

    TornadoPlan(TornadoDevice device, Counters counters) {
        this.device = device;
        this.counters = counters;
    }

    /** TornadoVM does not say why a launch is lost. Memory is the cause only if the least of buffers does better. */
    @Override
    public void reserve(int doubles) {
        if (!works(doubles)) {
            throw works(1) ? new DeviceMemoryException(LOST) : failed();
        }
    }

    private boolean works(int doubles) {
        close();
        long start = System.nanoTime();
        guarded("allocating " + (long) Double.BYTES * doubles + " bytes", () -> {
            Graphs made = new Graphs(device, doubles);
            graphs = made;
            made.allocate();
        });
        counters.add(Counter.COMPILE_NANOS, System.nanoTime() - start);
        execute(graphs().start, Counter.KERNEL_NANOS, 1);
        // Drivers put off allocating until a buffer is used, so this uses all that are large.
        List<Staging> stagings = graphs().stagings;
        int large = Math.min(SLACK, stagings.getLast().size());
        return stagings.stream().filter(staging -> staging.size() >= large).allMatch(staging -> {
            staging.array().set(staging.size(), graphs().ticket());
            copy(staging, staging.receive(), 0, 0);
            return fetch(staging, 0, 0);
        });
    }

    private static BackendUnavailableException failed() {
        return new BackendUnavailableException("the device has failed or refused a kernel (" + LOST
                + "): try again, or choose another device or backend");
    }

    /** A new buffer means a new plan, which compiles its kernels again. */
    @Override
    public int growth() {
        return 4;
    }

    @Override
    public boolean needsRenewal() {
        return executions > MAX_EXECUTIONS;
    }

    @Override
    public DoubleBuffer stage(int wanted) {
        proveInTime();
        Staging staging = stagingFor(wanted);
        // First and at the end, so that a transfer that was still under way could not bring new data with its old
        // ticket.
        staging.array().set(staging.size(), graphs().ticket());
        return view(staging, wanted);
    }

    @Override
    public void upload(int to, int count) {
        Staging staging = stagingFor(count);
        copy(staging, staging.receive(), to, count);
        counters.add(Counter.BYTES_TO_DEVICE, (long) Double.BYTES * staging.size());
    }

    @Override
    public DoubleBuffer download(int from, int wanted) {
        Staging staging = stagingFor(wanted);
        if (!fetch(staging, from, Math.min(wanted, staging.size()))) {
            throw failed();
        }
        counters.add(Counter.BYTES_FROM_DEVICE, wanted == 0 ? 0 : (long) Double.BYTES * staging.size());
        return view(staging, wanted);
    }

    @Override
    public void launch(Kernel kernel, int groups, int[] arguments) {
        proveInTime();
        Step step = Objects.requireNonNull(graphs().kernels.get(kernel));
        counters.add(Counter.KERNELS_COMPILED, compiled.get(step.index()) ? 0 : 1);
        execute(step, Counter.KERNEL_NANOS, groups, arguments);
    }

    @Override
    public void finish() {
        if (unproved > 0) {
            download(0, 0);
        }
    }

    private void proveInTime() {
        if (unproved >= MAX_UNPROVED) {
            finish();
        }
    }

    /** Returns whether the data has come, and so all before it has happened. */
    private boolean fetch(Staging staging, int from, int count) {
        if (!broken) {
            int ticket = graphs().ticket();
            copy(staging, staging.send(), from, count);
            broken = staging.array().get(staging.size()) != ticket;
            unproved = broken ? unproved : 0;
        }
        return !broken;
    }

    private void copy(Staging staging, Step step, int place, int count) {
        int groups = Math.max(1, Math.ceilDiv(count, Graphs.COPY_GROUP));
        execute(step, Counter.TRANSFER_NANOS, groups, place, count, staging.size());
    }

    /** The largest staging array of which little would go to waste. */
    private Staging stagingFor(int wanted) {
        List<Staging> stagings = graphs().stagings;
        int k = 0;
        while (k + 1 < stagings.size()
                && stagings.get(k).size() < wanted
                && stagings.get(k + 1).size() <= (long) MOST_PADDED * wanted
                && stagings.get(k + 1).size() - wanted <= Math.max(SLACK, wanted / 4)) {
            k++;
        }
        return stagings.get(k);
    }

    private static DoubleBuffer view(Staging staging, int wanted) {
        return staging.array()
                .getSegment()
                .asByteBuffer()
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer()
                .limit(Math.min(wanted, staging.size()));
    }

    private void execute(Step step, Counter timer, int groups, int... arguments) {
        long start = System.nanoTime();
        executions++;
        unproved++;
        guarded("running " + step.name(), () -> graphs().execute(step, groups, arguments));
        counters.add(compiled.get(step.index()) ? timer : Counter.COMPILE_NANOS, System.nanoTime() - start);
        compiled.set(step.index());
    }

    private Graphs graphs() {
        return Objects.requireNonNull(graphs);
    }

    @Override
    public void close() {
        Graphs old = graphs;
        boolean proved = unproved == 0;
        graphs = null;
        compiled.clear();
        executions = 0;
        broken = false;
        unproved = 0;
        try {
            if (old != null) {
                old.free(proved);
            }
        } catch (TornadoExecutionPlanException e) {
            throw new BackendUnavailableException("TornadoVM failed to free the device: " + e.getMessage(), e);
        }
    }

    private static void guarded(String doing, Runnable action) {
        try {
            action.run();
        } catch (DeviceMemoryException e) {
            throw e;
        } catch (TornadoOutOfMemoryException | OutOfMemoryError e) {
            throw new DeviceMemoryException(
                    "TornadoVM ran out of memory while " + doing + ", which -Dtornado.device.memory or -Xmx may mend");
        } catch (RuntimeException | TornadoInternalError | InternalError | LinkageError e) {
            String cause = String.valueOf(e.getMessage())
                    .replaceAll("\\e\\[\\d+m", "")
                    .lines()
                    .takeWhile(line -> !line.startsWith("Stacktrace"))
                    .limit(4)
                    .collect(Collectors.joining(" "));
            throw new BackendUnavailableException(
                    "TornadoVM failed while " + doing + " (" + cause + "): check that the SDK is " + Sdk.NEEDED
                            + " and the driver current, or use the opencl backend; -Dtornado.debug=true tells more",
                    e);
        }
    }
}
