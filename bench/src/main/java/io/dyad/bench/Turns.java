package io.dyad.bench;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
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
    /** The cases whose results are small enough for the young generation. */
    private static final Pattern ALLOCATING = Pattern.compile("\\b(lu:\\d{1,3}|solve:\\w+)/");

    /** The turns, warm-up included, such as {@code lu:64/dyad lu:64/openblas}. */
    @Param("lu:64/dyad")
    public String schedule;

    private final Map<String, Contender> contenders = new HashMap<>();
    private final DyadContenders dyad = new DyadContenders();
    private int turn;

    /** Public, so that the JIT cannot leave out its allocation. */
    public byte[] garbage = {};

    private Contender current;

    /**
     * Makes garbage until the heap has stopped growing. The first touch of a page costs far more than the work done on
     * it, and a long-running program pays that only once.
     */
    @Setup(Level.Trial)
    public void settleHeap() {
        if (!ALLOCATING.matcher(schedule).find()) {
            return;
        }
        long deadline = System.nanoTime() + 4_000_000_000L;
        for (long size = -1; size != Runtime.getRuntime().totalMemory() && System.nanoTime() < deadline; ) {
            size = Runtime.getRuntime().totalMemory();
            for (long made = 0; made < 4 * size; made += 1 << 15) {
                garbage = new byte[1 << 15];
            }
        }
    }

    @Setup(Level.Iteration)
    public void nextTurn() throws InterruptedException {
        String[] turns = schedule.split(" ", -1);
        String key = turns[turn++ % turns.length];
        Case c = Case.parse(key.substring(0, key.indexOf('/')));
        String name = key.substring(key.indexOf('/') + 1);
        current = contenders.computeIfAbsent(
                key,
                unseen -> name.equals("peak")
                        ? Peak.create()
                        : OpenBlas.NAMES.contains(name)
                                ? OpenBlas.create(c, name)
                                : JavaPeers.NAMES.contains(name) ? JavaPeers.create(c, name) : dyad.create(c, name));
        current.begin();
        if (c.threads() > 1) {
            // OpenBLAS's threads spin for a while after their last job.
            Thread.sleep(100);
        }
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

        /** The total since the backend was opened. */
        public long compileNanos;

        void add(Map<String, Long> before, Map<String, Long> after) {
            calls++;
            transferNanos += after.getOrDefault("transferNanos", 0L) - before.getOrDefault("transferNanos", 0L);
            kernelNanos += after.getOrDefault("kernelNanos", 0L) - before.getOrDefault("kernelNanos", 0L);
            compileNanos = after.getOrDefault("compileNanos", 0L);
        }
    }
}
