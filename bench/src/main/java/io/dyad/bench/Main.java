package io.dyad.bench;

import io.dyad.Dyad;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.TimeValue;

/** The suites behind {@code bench/run}. */
public final class Main {
    private static final Path PAGE = Path.of("docs/performance.md");

    /** These run alone, and then together in one JVM on each JDK. */
    private static final String HEADLINE =
            "small:4 small:8 small:16 small:24 small:32 lu:64 lu:256 lu:777 lu:1024 lu:2048 lu:4096 lu:20000x200 lu2:1024 lu2:2048 lu2:4096 solve:1000x1 solve:1000x500 inverse:1000 rank:2000 batch:4 batch:8 batch:16 batch:32 batch:64";

    private static final String FURTHER =
            "lu:1000 lu:2000 lu2:3000 careful:1000x1 careful:1000x500 batch2:8 batch2:32 read:2000 exact:100 command:1000";
    private static final String ON_DEVICE = "gpu:8 gpu:32 gpu:128 gpu:512 gpu:2048";

    private Main() {}

    public static void main(String[] arguments) throws Exception {
        List<String> rest = List.of(arguments).subList(Math.min(1, arguments.length), arguments.length);
        switch (arguments.length == 0 ? "" : arguments[0]) {
            case "" -> everything();
            case "profile" -> profile(rest);
            case "large" -> large();
            case "gpu" -> gpu(rest.isEmpty() ? "" : rest.get(0));
            default -> {
                List<Case> cases = parse(String.join(" ", arguments));
                Results results = alone(cases);
                System.out.println(heading(cases, results) + Tables.main(cases, results, new Results(), new Results())
                        + "\n" + Tables.others(cases, results));
            }
        }
    }

    private static List<Case> parse(String cases) {
        return Arrays.stream(cases.split(" ", -1)).map(Case::parse).toList();
    }

    private static Results alone(List<Case> cases) throws RunnerException {
        Results results = new Results();
        for (Case c : cases) {
            System.err.println("measuring " + c);
            Forks.run(results, List.of(c), (any, name) -> true, null, Forks.FLAGS);
        }
        return results;
    }

    private static String heading(List<Case> cases, Results results) throws IOException {
        var peaks = cases.stream()
                .filter(c -> results.has(c, "peak"))
                .mapToDouble(c -> results.gigaflops(c, "peak"))
                .summaryStatistics();
        return Machine.describe() + ", " + Machine.openBlas() + "."
                + (peaks.getCount() == 0
                        ? ""
                        : " One core's FMA peak was " + Tables.number(peaks.getMin()) + " to "
                                + Tables.number(peaks.getMax()) + " GFLOP/s.")
                + "\n\n";
    }

    private static void everything() throws RunnerException, IOException {
        List<String> jobOrder = List.of(
                "small", "lu", "lu2", "solve", "careful", "inverse", "rank", "batch", "batch2", "read", "exact",
                "command");
        List<Case> cases = parse(HEADLINE + " " + FURTHER).stream()
                .sorted(Comparator.comparingInt((Case c) -> jobOrder.indexOf(c.job()))
                        .thenComparingInt(Case::n))
                .toList();
        Results alone = alone(cases);
        Results mixed = mixed(null);
        String oldJava = System.getProperty("bench.oldJava", "");
        Results old = oldJava.isEmpty() ? new Results() : mixed(oldJava);
        System.err.println("measuring first calls");
        Map<String, Double> first = Forks.oneShots(OneShots.FirstCall.class, "backend", 5, Forks.FLAGS);
        String firstCalls = Tables.table(
                List.of("first `solve` in a JVM, n = 1000", "time"),
                first.entrySet().stream().map(entry -> List.of(entry.getKey(), Tables.time(entry.getValue()))));
        publish(PAGE, "main", heading(cases, alone) + Tables.main(cases, alone, mixed, old));
        publish(PAGE, "others", Tables.others(cases, alone) + "\n" + firstCalls);
        Chart.write(PAGE.resolveSibling("performance.png"), cases, alone, Machine.processor());
    }

    /** The scalar backend has its turns too, so that the JIT has seen both behind each call. */
    private static Results mixed(@Nullable String java) throws RunnerException {
        System.err.println("measuring all cases in one JVM" + (java == null ? "" : " of JDK 17"));
        Results results = new Results();
        List<Case> cases = parse(HEADLINE);
        Forks.run(
                results,
                cases,
                (c, name) -> c.contenders().indexOf(name) < 2 || (name.equals("scalar") && c.n() <= 256),
                java,
                Forks.FLAGS);
        return results;
    }

    private static void large() throws RunnerException, IOException {
        long heap = 8L * 10_000 * 10_000 + (64 << 20);
        Map<String, Double> times = Forks.oneShots(
                OneShots.Large.class,
                "n",
                1,
                Stream.concat(Forks.FLAGS.stream(), Stream.of("-Xmx" + heap)).toList());
        publish(
                PAGE,
                "large",
                Tables.table(
                        List.of("LU in place, 1 thread", "time", "GFLOP/s"),
                        times.entrySet().stream()
                                .map(entry -> List.of(
                                        "n = " + entry.getKey(),
                                        Tables.time(entry.getValue()),
                                        Tables.number(Case.parse("lu:" + entry.getKey())
                                                        .flops()
                                                / entry.getValue())))));
    }

    private static void gpu(String device) throws RunnerException, IOException {
        String argfile = System.getProperty("bench.tornadoArgfile", "");
        List<String> flags = new ArrayList<>(List.of("-Dbench.device=" + device));
        if (argfile.isEmpty()) {
            System.err.println("there is no TornadoVM SDK, so only the opencl backend is measured");
        } else {
            flags.addAll(List.of(
                    "@" + argfile,
                    "--module-path=backends/tornado/target/sdk-modules",
                    "-Dtornado.recover.bailout=false"));
        }
        List<Case> cases = parse(ON_DEVICE);
        Results results = new Results();
        for (Case c : cases) {
            System.err.println("measuring " + c);
            Forks.run(results, List.of(c), (any, name) -> name.equals("opencl") || !argfile.isEmpty(), null, flags);
        }
        List<String> devices = Dyad.backends().stream()
                .filter(info -> info.name().equals("opencl"))
                .flatMap(info -> info.devices().stream())
                .toList();
        publish(
                Path.of("docs/gpu.md"),
                "gpu",
                Machine.describe() + ". Devices: " + String.join("; ", devices)
                        + (device.isEmpty() ? "" : "; measured: " + device) + ".\n\n" + Tables.gpu(cases, results));
    }

    private static void profile(List<String> arguments) throws RunnerException, CommandLineOptionException {
        Case c = Case.parse(arguments.isEmpty() ? "" : arguments.get(0));
        new Runner(Forks.options(Turns.class, Forks.FLAGS)
                        .parent(new CommandLineOptions(
                                arguments.stream().skip(1).toArray(String[]::new)))
                        .mode(Mode.AverageTime)
                        .param("schedule", c + "/" + c.contenders().get(0))
                        .warmupIterations(4)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(5)
                        .measurementTime(TimeValue.seconds(1))
                        .build())
                .run();
    }

    private static void publish(Path page, String name, String text) throws IOException {
        System.out.println(text);
        Tables.publish(page, name, text);
    }
}
