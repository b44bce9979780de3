package io.dyad.bench;

import java.util.HashMap;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * The one benchmark. Each JMH iteration is one contender's turn, in the order of a schedule, so that the contenders
 * share a JVM and meet the same moods of the machine.
 */
@State(Scope.Thread)
public class Turns {
    /** The turns, warm-up included, such as {@code lu:64/dyad lu:64/openblas}. */
    @Param("lu:64/dyad")
    public String schedule;

    private final Map<String, Contender> contenders = new HashMap<>();
    private final DyadContenders dyad = new DyadContenders();
    private int turn;

    private Contender current;

    @Setup(Level.Iteration)
    public void nextTurn() throws InterruptedException {
        String[] turns = schedule.split(" ", -1);
        String key = turns[turn++ % turns.length];
        Case c = Case.parse(key.substring(0, key.indexOf('/')));
        String name = key.substring(key.indexOf('/') + 1);
        current = contenders.computeIfAbsent(key, unseen -> create(c, name));
        current.begin();
        if (c.threads() > 1) {
            // OpenBLAS's threads spin for a while after their last job.
            Thread.sleep(100);
        }
    }

    private Contender create(Case c, String name) {
        if (ExactJob.describes(c)) {
            return ExactJob.of(c).create(name);
        }
        if (OpenBlas.NAMES.contains(name)) {
            return OpenBlas.create(c, name);
        }
        if (JavaPeers.NAMES.contains(name)) {
            return c.isComplex() ? Complexes.ejml(c) : JavaPeers.create(c, name);
        }
        return switch (name) {
            case "eigen" -> Eigen.create(c);
            case "peak" -> Peak.create();
            case "copy" -> copy(Inputs.matrices(c), Inputs.sides(c));
            case "tile" -> Tile.create(c.n());
            default -> dyad.create(c, name);
        };
    }

    /** One plain copy of a batch, which is the least that a host must do to send it. */
    private static Contender copy(double[] matrices, double[] sides) {
        double[] target = new double[matrices.length + sides.length];
        return () -> {
            System.arraycopy(matrices, 0, target, 0, matrices.length);
            System.arraycopy(sides, 0, target, matrices.length, sides.length);
            return target;
        };
    }

    @Benchmark
    public Object turn(DeviceTimes times) throws Exception {
        Map<String, Long> before = current.counters();
        Object result = current.run();
        if (!before.isEmpty()) {
            times.add(before, current.counters());
        }
        return result;
    }

    /** A device backend's own account of a turn. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class DeviceTimes {
        public long calls;
        public long transferNanos;
        public long kernelNanos;
        public long overlapNanos;
        public long hostNanos;

        /** The total since the backend was opened. */
        public long compileNanos;

        void add(Map<String, Long> before, Map<String, Long> after) {
            calls++;
            ToLongFunction<String> gain = name -> after.getOrDefault(name, 0L) - before.getOrDefault(name, 0L);
            transferNanos += gain.applyAsLong("transferNanos");
            kernelNanos += gain.applyAsLong("kernelNanos");
            overlapNanos += gain.applyAsLong("overlapNanos");
            hostNanos += gain.applyAsLong("hostNanos");
            compileNanos = after.getOrDefault("compileNanos", 0L);
        }
    }
}
