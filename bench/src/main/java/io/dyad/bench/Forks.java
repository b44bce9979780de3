package io.dyad.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Plans the turns of a JMH fork, runs it, and sorts its iterations back to their contenders. */
final class Forks {
    private static final int ROUNDS = 7;
    private static final TimeValue TURN = TimeValue.milliseconds(120);

    /** Exact numbers grow, so such a case is given the room of this many more entries. */
    private static final long EXACT_ENTRIES = 1 << 25;

    static final String INCUBATOR = "--add-modules=jdk.incubator.vector";

    /** The stack is for OpenBLAS, whose threaded LU overflows the default one. */
    static final List<String> FLAGS = List.of(INCUBATOR, "-Xss64m", "-Dshut.up.ojAlgo=true");

    private Forks() {}

    /** The flags with a heap that holds these cases, and whose pages have all been touched. */
    static List<String> warmedHeap(List<Case> cases) {
        long entries = cases.stream()
                .mapToLong(c -> c.entries() + (ExactJob.describes(c) ? EXACT_ENTRIES : 0))
                .sum();
        long gigabytes = 1 + 64 * entries / (1 << 30);
        return Stream.concat(
                        FLAGS.stream(),
                        Stream.of("-Xms" + gigabytes + "g", "-Xmx" + gigabytes + "g", "-XX:+AlwaysPreTouch"))
                .toList();
    }

    static ChainedOptionsBuilder options(Class<?> benchmark, Jvm jvm, List<String> flags) {
        return new OptionsBuilder()
                .jvm(jvm.launcher())
                .include(Pattern.quote(benchmark.getCanonicalName() + "."))
                .forks(1)
                .timeUnit(TimeUnit.NANOSECONDS)
                .shouldFailOnError(true)
                .jvmArgs(Stream.concat(flags.stream(), Stream.of(Eigen.flag(jvm.bits()), Flint.FLAG))
                        .toArray(String[]::new));
    }

    private static List<String> warmUp(Case c, List<String> contenders, int dyadTurns) {
        List<String> turns = new ArrayList<>();
        for (String name : contenders) {
            // Vector code takes seconds to compile, so Dyad gets the most turns.
            int count = name.equals(contenders.get(0)) && !c.job().equals("command")
                    ? dyadTurns
                    : c.isSlow(name) || Flint.isRoutine(name)
                            ? 0
                            : name.equals("openblas")
                                            || c.job().equals("command")
                                            || (c.isOnDevice() && c.flops() > 1e9)
                                    ? 1
                                    : name.equals("bare")
                                                    || name.equals("double")
                                                    || (name.equals("host") && c.n() < 1000)
                                            ? dyadTurns / 2
                                            : 3;
            turns.addAll(Collections.nCopies(count, c + "/" + name));
        }
        return turns;
    }

    private static int ownWarmUpTurns(Case c, boolean alone) {
        if (ExactJob.describes(c)) {
            // It takes the default backend, which compiles its kernels only after some work, and one after another.
            return c.n() > 300 ? 3 : 60;
        }
        return c.job().equals("gapless") ? 2 : !alone || c.flops() > 1e10 ? 6 : 24;
    }

    /** Runs cases in one JVM, round after round, with those of their contenders that pass a filter. */
    static void run(Results results, List<Case> cases, BiPredicate<Case, String> wanted, Jvm jvm, List<String> flags)
            throws RunnerException {
        BiPredicate<Case, String> included = wanted.and((c, name) -> !name.equals("eigen") || Eigen.isBuilt(jvm.bits()))
                .and((c, name) -> !Flint.isRoutine(name) || Flint.isBuilt());
        List<String> warmUp = new ArrayList<>();
        List<String> measured = new ArrayList<>();
        for (Case c : cases) {
            warmUp.addAll(warmUp(
                    c,
                    c.contenders().stream()
                            .filter(name -> included.test(c, name))
                            .toList(),
                    ownWarmUpTurns(c, cases.size() == 1)));
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (Case c : cases) {
                for (String name : c.contenders()) {
                    if (included.test(c, name) && (round == 0 || !c.isSlow(name))) {
                        measured.add(c + "/" + name);
                    }
                }
            }
        }
        ChainedOptionsBuilder options = options(Turns.class, jvm, flags)
                .mode(Mode.AverageTime)
                .verbosity(VerboseMode.SILENT)
                .param("schedule", String.join(" ", warmUp) + " " + String.join(" ", measured))
                .warmupIterations(warmUp.size())
                .warmupTime(TURN)
                .measurementIterations(measured.size())
                .measurementTime(TURN);
        RunResult run = new Runner(options.build()).runSingle();
        Iterator<String> turns = measured.iterator();
        for (IterationResult iteration : run.getAggregatedResult().getIterationResults()) {
            String[] turn = turns.next().split("/", -1);
            Case c = Case.parse(turn[0]);
            results.add(c, turn[1], iteration.getPrimaryResult().getScore() / c.count());
            double calls = counter(iteration, "calls");
            if (calls > 0) {
                for (String part : List.of("transfer", "kernel", "overlap", "host")) {
                    results.add(c, turn[1] + " " + part, counter(iteration, part + "Nanos") / calls / c.count());
                }
                results.add(c, turn[1] + " compile", counter(iteration, "compileNanos"));
            }
        }
    }

    private static double counter(IterationResult iteration, String name) {
        return Objects.requireNonNull(iteration.getSecondaryResults().get(name)).getScore();
    }

    /** The median time of a single call in a fresh JVM, for each value of the benchmark's parameter. */
    static Map<String, Double> oneShots(Class<?> benchmark, String parameter, int forks, List<String> flags)
            throws RunnerException {
        Map<String, Double> times = new LinkedHashMap<>();
        for (RunResult run : new Runner(options(benchmark, Jvm.at(Jvm.WIDEST), flags)
                        .mode(Mode.SingleShotTime)
                        .forks(forks)
                        .warmupIterations(0)
                        .measurementIterations(1)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run()) {
            times.put(
                    run.getParams().getParam(parameter),
                    run.getPrimaryResult().getStatistics().getPercentile(50));
        }
        return times;
    }
}
