package io.dyad.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The measured turns of one or more forks. Times are nanoseconds for one matrix. */
final class Results {
    /** The operations in one call of the {@code peak} contender. */
    static final long PEAK_FLOPS = 3L << 22;

    private final Map<String, List<Double>> samples = new HashMap<>();

    /** Records a turn's time, or under a longer name one of its counters. */
    void add(Case c, String contender, double value) {
        samples.computeIfAbsent(c + "/" + contender, key -> new ArrayList<>()).add(value);
    }

    private List<Double> of(Case c, String contender) {
        return samples.getOrDefault(c + "/" + contender, List.of());
    }

    boolean has(Case c, String contender) {
        return !of(c, contender).isEmpty();
    }

    /** The median, or NaN if the contender did not run. */
    double time(Case c, String contender) {
        return median(of(c, contender).stream().mapToDouble(value -> value));
    }

    double gigaflops(Case c, String contender) {
        return (contender.equals("peak") ? (double) PEAK_FLOPS / c.count() : c.flops()) / time(c, contender);
    }

    /** How many times as fast one contender is as another: the median over the rounds in which both had a turn. */
    double speedup(Case c, String contender, String peer) {
        List<Double> own = of(c, contender);
        List<Double> other = of(c, peer);
        return median(IntStream.range(0, Math.min(own.size(), other.size()))
                .mapToDouble(round -> other.get(round) / own.get(round)));
    }

    static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }
}
