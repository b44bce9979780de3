package io.dyad.tornado.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Device;
import io.dyad.device.internal.Kernel;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import uk.ac.manchester.tornado.api.DataRange;
import uk.ac.manchester.tornado.api.GridScheduler;
import uk.ac.manchester.tornado.api.ImmutableTaskGraph;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.TaskGraph;
import uk.ac.manchester.tornado.api.TornadoExecutionPlan;
import uk.ac.manchester.tornado.api.TornadoExecutionResult;
import uk.ac.manchester.tornado.api.WorkerGrid;
import uk.ac.manchester.tornado.api.WorkerGrid1D;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.common.TornadoFunctions.Task3;
import uk.ac.manchester.tornado.api.enums.DataTransferMode;
import uk.ac.manchester.tornado.api.enums.TornadoVMBackendType;
import uk.ac.manchester.tornado.api.exceptions.TornadoExecutionPlanException;
import uk.ac.manchester.tornado.api.exceptions.TornadoInternalError;
import uk.ac.manchester.tornado.api.exceptions.TornadoOutOfMemoryException;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * A device as one TornadoVM execution plan, with a task graph for each kernel. They share one array that never leaves
 * the device whole. TornadoVM can fetch a part of an array but sends only whole ones, so uploads go through staging
 * arrays of a few sizes and a kernel that copies them into place.
 */
final class TornadoPlan implements Device {
    private static final int[] STAGING_SIZES = {1 << 10, 1 << 14, PIECE};
    private static final int RECEIVE_GROUP = 256;
    private static final int MAX_EXECUTIONS = 200_000;

    private final TornadoDevice device;
    private @Nullable Graphs graphs;

    TornadoPlan(TornadoDevice device) {
        this.device = device;
    }

    private static Task3<KernelContext, DoubleArray, IntArray> code(Kernel kernel) {
        return switch (kernel) {
            case SOLVE_SMALL -> SmallKernels::solveSmall;
            case MEASURE -> BlockedKernels::measure;
            case FACTOR_PANEL -> BlockedKernels::factorPanel;
            case SWAP_ROWS -> BlockedKernels::swapRows;
            case SOLVE_TRIANGLE -> BlockedKernels::solveTriangle;
            case UPDATE_TILE -> BlockedKernels::updateTile;
            case CHOOSE_PIVOT -> ReductionKernels::choosePivot;
            case ELIMINATE -> ReductionKernels::eliminate;
        };
    }

    @Override
    public void reserve(int doubles) {
        close();
        graphs = guarded("allocating " + (long) Double.BYTES * doubles + " bytes", () -> new Graphs(device, doubles));
    }

    @Override
    public int upload(int to, int count, Consumer<DoubleBuffer> filler) {
        Graphs ready = Objects.requireNonNull(graphs);
        int size = 0;
        while (STAGING_SIZES[size] < count) {
            size++;
        }
        filler.accept(view(ready.staging.get(size).getSegment()));
        ready.run(ready.receivers.get(size), (count + RECEIVE_GROUP - 1) / RECEIVE_GROUP, to, count);
        return STAGING_SIZES[size];
    }

    @Override
    public DoubleBuffer download(int from, int count) {
        Graphs ready = Objects.requireNonNull(graphs);
        guarded(
                "fetching data",
                () -> ready.last.transferToHost(
                        new DataRange(ready.memory).withOffset(from).withSize(count)));
        return view(ready.memory.getSegment().asSlice((long) Double.BYTES * from, (long) Double.BYTES * count));
    }

    @Override
    public boolean launch(Kernel kernel, int groups, int[] arguments) {
        Graphs ready = Objects.requireNonNull(graphs);
        Step step = Objects.requireNonNull(ready.kernels.get(kernel));
        ready.run(step, groups, arguments);
        return ready.compiled.add(kernel);
    }

    /** A plan holds on to the result of every execution, and only a new plan is rid of them. */
    @Override
    public boolean needsRenewal() {
        return graphs != null && graphs.executions > MAX_EXECUTIONS;
    }

    @Override
    public void finish() {
        // Executing a plan waits for it.
    }

    @Override
    public void close() {
        Graphs old = graphs;
        graphs = null;
        if (old != null) {
            try {
                old.plan.withAllGraphs();
                old.plan.close();
            } catch (TornadoExecutionPlanException e) {
                throw new BackendUnavailableException("TornadoVM failed to free the device: " + e.getMessage(), e);
            }
        }
    }

    private static DoubleBuffer view(MemorySegment segment) {
        return segment.asByteBuffer().order(ByteOrder.nativeOrder()).asDoubleBuffer();
    }

    static <T> T guarded(String doing, Supplier<T> action) {
        try {
            return action.get();
        } catch (TornadoOutOfMemoryException | OutOfMemoryError e) {
            throw new BackendUnavailableException(
                    "TornadoVM ran out of memory while " + doing
                            + ": raise -Xmx and -Dtornado.device.memory, or lower the cap on device memory",
                    e);
        } catch (RuntimeException | TornadoInternalError | InternalError | LinkageError e) {
            String cause = String.valueOf(e.getMessage())
                    .replaceAll("\\e\\[\\d+m", "")
                    .lines()
                    .takeWhile(line -> !line.startsWith("Stacktrace"))
                    .limit(4)
                    .collect(Collectors.joining(" "));
            throw new BackendUnavailableException(
                    "TornadoVM failed while " + doing + " (" + cause
                            + "): check that the SDK is 5.2.0-jdk25 and the driver current, or use the opencl backend; -Dtornado.debug=true tells more",
                    e);
        }
    }

    /** One task graph: its index in the plan, its grid and its integers. */
    private record Step(String name, int index, int groupSize, WorkerGrid grid, IntArray arguments) {}

    private static final class Graphs {
        final DoubleArray memory;
        final List<DoubleArray> staging = new ArrayList<>();
        final List<Step> receivers = new ArrayList<>();
        final Map<Kernel, Step> kernels = new EnumMap<>(Kernel.class);
        final Set<Kernel> compiled = new HashSet<>();
        final TornadoExecutionPlan plan;
        TornadoExecutionResult last;
        int executions;

        private final List<ImmutableTaskGraph> snapshots = new ArrayList<>();
        private final GridScheduler scheduler = new GridScheduler();

        Graphs(TornadoDevice device, int doubles) {
            memory = new DoubleArray(doubles);
            KernelContext context = new KernelContext();
            // The first graph owns the array: it allocates it on the device, and copies nothing into it.
            DoubleArray nothing = new DoubleArray(1);
            Step allocate = add(
                    "allocate",
                    RECEIVE_GROUP,
                    (graph, p) -> graph.transferToDevice(DataTransferMode.FIRST_EXECUTION, nothing)
                            .task("run", Groups::receive, context, memory, p, nothing));
            for (int size : STAGING_SIZES) {
                DoubleArray staged = new DoubleArray(size);
                staging.add(staged);
                receivers.add(add(
                        "receive" + size,
                        RECEIVE_GROUP,
                        (graph, p) -> graph.transferToDevice(DataTransferMode.EVERY_EXECUTION, staged)
                                .task("run", Groups::receive, context, memory, p, staged)));
            }
            for (Kernel kernel : Kernel.values()) {
                kernels.put(
                        kernel,
                        add(
                                kernel.function,
                                kernel.groupSize,
                                (graph, p) -> graph.task("run", code(kernel), context, memory, p)));
            }
            plan = new TornadoExecutionPlan(snapshots.toArray(ImmutableTaskGraph[]::new));
            // These flags replace the default -cl-fast-relaxed-math, which voids NaN and exact division.
            plan.withDevice(device)
                    .withGridScheduler(scheduler)
                    .withCompilerFlags(TornadoVMBackendType.OPENCL, "-w")
                    .withCompilerFlags(TornadoVMBackendType.CUDA, "");
            last = execute(allocate, 1);
        }

        private Step add(String name, int groupSize, BiConsumer<TaskGraph, IntArray> task) {
            Step step = new Step(
                    name, snapshots.size(), groupSize, new WorkerGrid1D(groupSize), new IntArray(Kernel.MAX_ARGUMENTS));
            TaskGraph graph = new TaskGraph(name).transferToDevice(DataTransferMode.EVERY_EXECUTION, step.arguments);
            if (step.index > 0) {
                graph.consumeFromDevice(memory);
            }
            task.accept(graph, step.arguments);
            // Each graph that persists the array would free it on closing, so only its owner does.
            snapshots.add((step.index == 0 ? graph.persistOnDevice(memory) : graph).snapshot());
            scheduler.addWorkerGrid(name + ".run", step.grid);
            return step;
        }

        void run(Step step, int groups, int... arguments) {
            last = guarded("running " + step.name, () -> execute(step, groups, arguments));
        }

        private TornadoExecutionResult execute(Step step, int groups, int... arguments) {
            for (int k = 0; k < arguments.length; k++) {
                step.arguments.set(k, arguments[k]);
            }
            step.grid.setGlobalWork((long) groups * step.groupSize, 1, 1);
            step.grid.setLocalWork(step.groupSize, 1, 1);
            // Always from the root: a plan that is derived from a derived one keeps the whole chain.
            plan.withGraph(step.index);
            executions++;
            return plan.execute();
        }
    }
}
