package io.dyad.tornado.internal;

import io.dyad.device.internal.Grid;
import io.dyad.device.internal.Kernel;
import io.dyad.device.internal.SmallSolve;
import java.util.Arrays;
import java.util.List;
import uk.ac.manchester.tornado.api.GridScheduler;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.TaskGraph;
import uk.ac.manchester.tornado.api.TornadoExecutionPlan;
import uk.ac.manchester.tornado.api.WorkerGrid;
import uk.ac.manchester.tornado.api.WorkerGrid1D;
import uk.ac.manchester.tornado.api.enums.DataTransferMode;
import uk.ac.manchester.tornado.api.enums.TornadoVMBackendType;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** {@link SmallKernels#solveSmall} on a user's arrays, in a user's graph. */
public record SmallTask(DoubleArray a, DoubleArray b, DoubleArray x, IntArray statuses) {
    /** These flags replace the default -cl-fast-relaxed-math, which voids NaN and exact division. */
    public static TornadoExecutionPlan withExactMath(TornadoExecutionPlan plan) {
        return plan.withCompilerFlags(TornadoVMBackendType.OPENCL, "-w")
                .withCompilerFlags(TornadoVMBackendType.CUDA, "");
    }

    /** Adds a task for each launch: the first under the name, and any other with a number after it. */
    public void addTo(TaskGraph graph, GridScheduler scheduler, String name, SmallSolve solve) {
        Sdk.require();
        Kernel kernel = solve.kernel();
        double[] numbers = Arrays.copyOf(SmallSolve.defaultRule(), Groups.RULE + 1);
        numbers[Groups.RULE] = Double.NaN;
        DoubleArray rules = DoubleArray.fromArray(numbers);
        graph.transferToDevice(DataTransferMode.FIRST_EXECUTION, rules);
        List<Grid.Launch> launches = solve.grid().cut(Grid.MOST_WORK);
        for (int k = 0; k < launches.size(); k++) {
            Grid.Launch launch = launches.get(k);
            // The ticket is always 0, and its turn never passes.
            IntArray turn = new IntArray(2);
            IntArray p = IntArray.fromArray(Arrays.copyOf(solve.argumentsFromTheStart(), Tickets.GROUPS + 1));
            p.set(Kernel.FIRST_GROUP, launch.first());
            p.set(Tickets.GROUPS, launch.groups());
            String id = k == 0 ? name : name + "_" + k;
            graph.transferToDevice(DataTransferMode.FIRST_EXECUTION, p, turn)
                    .task(
                            id,
                            SmallKernels::solveSmall,
                            new KernelContext(),
                            a,
                            b,
                            rules,
                            x,
                            p,
                            turn,
                            statuses,
                            kernel.groupSize,
                            kernel.size,
                            Math.min(kernel.size, 8),
                            1);
            WorkerGrid workers = new WorkerGrid1D(launch.groups() * kernel.groupSize);
            workers.setLocalWork(kernel.groupSize, 1, 1);
            scheduler.addWorkerGrid(graph.getTaskGraphName() + "." + id, workers);
        }
    }
}
