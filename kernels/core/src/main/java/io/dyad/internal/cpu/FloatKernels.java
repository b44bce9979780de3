package io.dyad.internal.cpu;

import io.dyad.internal.run.CpuContext;
import io.dyad.internal.run.FloatCpuContext;
import io.dyad.internal.run.FloatPrimitives;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A backend's kernels for floats. They are opened at their first use, so that a program without one loads none. */
public final class FloatKernels implements AutoCloseable {
    /** Floats save half an LU and take about twelve steps, so they pay where an LU takes as long as this many. */
    private static final double LEAST_STEPS = 24;

    private final int leastOrder;
    private final Supplier<DoubleFunction<FloatPrimitives>> primitives;
    private @Nullable FloatCpuContext context;

    /** Takes the order from which they were measured to make a solve faster. */
    public FloatKernels(int leastOrder, Supplier<DoubleFunction<FloatPrimitives>> primitives) {
        this.leastOrder = leastOrder;
        this.primitives = primitives;
    }

    public boolean payFor(int order, int sides) {
        return sides > 0 && stepsPerLu(order, sides) >= LEAST_STEPS;
    }

    /** About how many steps of refinement take as long as an LU in doubles. Each further side adds a fifth to a step. */
    public double stepsPerLu(int order, int sides) {
        return LEAST_STEPS * order / (leastOrder * (4.0 + sides) / 5);
    }

    /** Their own working memory, on the threads of the doubles. */
    public synchronized FloatCpuContext beside(CpuContext host) {
        if (context == null) {
            context = new FloatCpuContext(host.sharingThreads(), primitives.get());
        }
        return context;
    }

    @Override
    public synchronized void close() {
        if (context != null) {
            context.close();
        }
    }
}
