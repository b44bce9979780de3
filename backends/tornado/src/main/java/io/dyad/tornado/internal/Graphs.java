package io.dyad.tornado.internal;

import io.dyad.device.internal.Kernel;
import io.dyad.device.internal.TransferChannel;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import uk.ac.manchester.tornado.api.GridScheduler;
import uk.ac.manchester.tornado.api.ImmutableTaskGraph;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.TaskGraph;
import uk.ac.manchester.tornado.api.TornadoExecutionPlan;
import uk.ac.manchester.tornado.api.WorkerGrid;
import uk.ac.manchester.tornado.api.WorkerGrid1D;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.enums.DataTransferMode;
import uk.ac.manchester.tornado.api.exceptions.TornadoExecutionPlanException;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * One TornadoVM execution plan, with a task graph for each kernel. They share one array that never leaves the device. TornadoVM
 * sends only whole arrays, so transfers go through staging arrays of a few sizes and kernels that copy.
 */
final class Graphs {
    static final int COPY_GROUP = 256;

    private static final int[] STAGING_SIZES = {1 << 3, 1 << 7, 1 << 10, 1 << 14, TransferChannel.PIECE};

    /** One task graph: its index in the plan, its grid and its integers. */
    record Step(String name, int index, int groupSize, WorkerGrid grid, IntArray arguments) {}

    /** An array for {@code size} doubles and then a ticket, with the graphs that move it. */
    record Staging(int size, DoubleArray array, Step receive, Step send) {}

    final Step start;
    final List<Staging> stagings = new ArrayList<>();
    final Map<Kernel, Step> kernels = new EnumMap<>(Kernel.class);

    private final KernelContext context = new KernelContext();
    private final DoubleArray memory;
    private final IntArray turn = new IntArray(2);
    private final List<Step> steps = new ArrayList<>();
    private final List<ImmutableTaskGraph> snapshots = new ArrayList<>();
    private final GridScheduler scheduler = new GridScheduler();
    private final TornadoExecutionPlan plan;
    private final Buffers buffers;

    /** Starts anywhere, because a new buffer may hold what an earlier plan left there. */
    private int ticket = ThreadLocalRandom.current().nextInt(1 << 20, 1 << 30);

    Graphs(TornadoDevice device, int doubles) {
        memory = HostMirror.of(doubles);
        start = add("start", COPY_GROUP, (graph, p) -> graph.task("run", Tickets::start, context, memory, p, turn));
        for (int size : STAGING_SIZES) {
            if (stagings.isEmpty() || size <= doubles) {
                stagings.add(staging(size));
            }
        }
        for (Kernel kernel : Kernel.values()) {
            kernels.put(
                    kernel,
                    add(
                            kernel.function + (kernel.size > 0 ? kernel.size : ""),
                            kernel.groupSize,
                            (graph, p) -> addTask(graph, kernel, p)));
        }
        plan = new TornadoExecutionPlan(snapshots.toArray(ImmutableTaskGraph[]::new));
        SmallTask.withExactMath(plan.withDevice(device).withGridScheduler(scheduler));
        buffers = new Buffers(device);
    }

    private TaskGraph addTask(TaskGraph graph, Kernel kernel, IntArray p) {
        int size = kernel.size;
        int rows = size / kernel.groupSize;
        return switch (kernel) {
            case SOLVE_SMALL_4,
                    SOLVE_SMALL_8,
                    SOLVE_SMALL_16,
                    SOLVE_SMALL_24,
                    SOLVE_SMALL_32,
                    SOLVE_SMALL_48,
                    SOLVE_SMALL_64 ->
                graph.task(
                        "run",
                        SmallKernels::solveSmall,
                        context,
                        memory,
                        memory,
                        memory,
                        memory,
                        p,
                        turn,
                        p,
                        kernel.groupSize,
                        size,
                        Math.min(size, 8),
                        0);
            case FACTOR_PANEL_64, FACTOR_PANEL_256, FACTOR_PANEL_512, FACTOR_PANEL_1024, FACTOR_PANEL_2048 ->
                graph.task(
                        "run",
                        PanelKernels::factorPanel,
                        context,
                        memory,
                        p,
                        turn,
                        kernel.groupSize,
                        rows,
                        Math.min(32, 64 / rows));
            case FACTOR_COLUMN -> graph.task("run", TallKernels::factorColumn, context, memory, p, turn);
            case SWAP_ROWS -> graph.task("run", BlockedKernels::swapRows, context, memory, p, turn);
            case SOLVE_TRIANGLE -> graph.task("run", BlockedKernels::solveTriangle, context, memory, p, turn);
            case SOLVE_COLUMN -> graph.task("run", ColumnKernels::solveColumn, context, memory, p, turn, size);
            case UPDATE_TILE -> graph.task("run", BlockedKernels::updateTile, context, memory, p, turn);
            case TRANSPOSE -> graph.task("run", BatchKernels::transpose, context, memory, p, turn);
            case MEASURE -> graph.task("run", BatchKernels::measure, context, memory, p, turn);
            case JUDGE -> graph.task("run", BatchKernels::judge, context, memory, p, turn);
            case SETTLE -> graph.task("run", BatchKernels::settle, context, memory, p, turn);
            case CHOOSE_PIVOT -> graph.task("run", ReductionKernels::choosePivot, context, memory, p, turn);
            case ELIMINATE -> graph.task("run", ReductionKernels::eliminate, context, memory, p, turn);
        };
    }

    private Staging staging(int size) {
        DoubleArray array = new DoubleArray(size + 1);
        Step receive = add(
                "receive" + size,
                COPY_GROUP,
                (graph, p) -> graph.transferToDevice(DataTransferMode.EVERY_EXECUTION, array)
                        .task("run", Tickets::receive, context, memory, p, turn, array));
        Step send = add(
                "send" + size,
                COPY_GROUP,
                (graph, p) -> graph.task("run", Tickets::send, context, memory, p, turn, array)
                        .transferToHost(DataTransferMode.EVERY_EXECUTION, array));
        return new Staging(size, array, receive, send);
    }

    private Step add(String name, int groupSize, BiConsumer<TaskGraph, IntArray> task) {
        Step step =
                new Step(name, steps.size(), groupSize, new WorkerGrid1D(groupSize), new IntArray(Tickets.GROUPS + 1));
        TaskGraph graph = new TaskGraph(name).transferToDevice(DataTransferMode.EVERY_EXECUTION, step.arguments);
        if (step.index > 0) {
            graph.consumeFromDevice(memory, turn);
        }
        task.accept(graph, step.arguments);
        // Each graph that persists an array would free it on closing, so only the first does.
        snapshots.add((step.index == 0 ? graph.persistOnDevice(memory, turn) : graph).snapshot());
        scheduler.addWorkerGrid(name + ".run", step.grid);
        steps.add(step);
        return step;
    }

    void allocate() {
        buffers.allocate(snapshots.get(start.index), memory);
        buffers.allocate(snapshots.get(start.index), turn);
        steps.forEach(step -> buffers.allocate(snapshots.get(step.index), step.arguments));
        for (Staging staging : stagings) {
            buffers.allocate(snapshots.get(staging.receive.index), staging.array);
            buffers.allocate(snapshots.get(staging.send.index), staging.array);
        }
    }

    /** The ticket that the next execution carries. */
    int ticket() {
        return ticket;
    }

    void execute(Step step, int groups, int... arguments) {
        for (int k = 0; k < Kernel.MAX_ARGUMENTS; k++) {
            step.arguments.set(k, k < arguments.length ? arguments[k] : 0);
        }
        step.arguments.set(Tickets.TICKET, ticket++);
        step.arguments.set(Tickets.GROUPS, groups);
        step.grid.setGlobalWork((long) groups * step.groupSize, 1, 1);
        step.grid.setLocalWork(step.groupSize, 1, 1);
        // Always from the root: a plan that is derived from a derived one keeps the whole chain.
        plan.withGraph(step.index);
        plan.execute();
    }

    /**
     * Frees the device's memory, and the plan too if all its work is proved. For a failed transfer TornadoVM keeps an event that
     * was never made, and would crash in releasing it.
     */
    void free(boolean proved) throws TornadoExecutionPlanException {
        buffers.freeAll();
        if (proved) {
            plan.withAllGraphs();
            plan.close();
        }
    }
}
