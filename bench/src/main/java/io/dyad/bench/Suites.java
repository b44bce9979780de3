package io.dyad.bench;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.io.MatrixReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.TimeValue;

/** The suites behind {@code bench/run}. */
final class Suites {
    static final Set<String> NAMES = Set.of(
            "",
            "system",
            "structure",
            "adapters",
            "batch",
            "calls",
            "fit",
            "rank",
            "complex",
            "exact",
            "strassen",
            "large",
            "gpu");

    private static final Path PAGE = Path.of("docs/performance.md");

    /** These run at each width, alone on each JDK. */
    private static final String HEADLINE =
            "tile:256 small:4 small:8 small:16 small:24 small:32 lu:64 lu:128 lu:256 lu:333 lu:777 lu:1000 lu:1024 lu:2048 lu:4096 lu:500x20 lu:20000x200 lu2:1024 lu2:2048 lu2:3000 lu2:4096 solve:1000x1 solve:1000x500 inverse:1000";

    /** These of them, whose results grow the heap, also run with the default one, and together in one JVM. */
    private static final String GROWING = "lu:64 lu:256 lu:1024 lu:2048 lu:4096 lu:20000x200 lu2:3000 inverse:1000";

    private static final String FURTHER = "read:2000 command:1000";
    private static final String BATCHES =
            "batch:3 batch:4 batch:6 batch:8 batch:9 batch:16 batch:32 batch:64 stiff:4 stiff:20 cellunits:8 equilibria:20 steps:20 windows:20 batch2:8 batch2:32";
    private static final String CALLS =
            "ranks:3 ranks:8 ranks:16 lowranks:3 lowranks:8 lowranks:16 mixed:32 careful:4x1 careful:1000x1 careful:1000x500 inertia:1000";
    private static final String RANKS =
            "rank:500 rank:2000 rank:2000x1600 rank:2000x200 rank:2000x20 rankunits:2000 ranksums:2000 rank2:2000 approximate:2000 approximate:200000";
    private static final String ON_RANKS = "singular:1000x800 rref:1000x800 triangle:1000 kahan:1000 gapless:1500";
    private static final String COMPLEX = "zlu:256 zlu:512 zlu:1000 zlu:2048 zsolve:100 zsolve:1000 zbatch:4 zbatch:16";

    private static final String SYSTEMS =
            "system:32 system:100 system:256 system:512 system:1000 system:2048 system:4096 system2:3000 bycolumns:1000 units:1000 graded:1000";
    private static final String STRUCTURES =
            "cholesky:256 cholesky:512 cholesky:1024 cholesky:2048 cholesky:4096 cholesky2:3000 definite:100 definite:500 definite:2000 definiteunits:2000 kernel:2000 band:3000 bandunits:3000 upper:3000";
    private static final String ADAPTERS =
            "ejml:3 ejml:6 ejml:20 ejml:100 ejml:1000 hipparchus:3 hipparchus:6 hipparchus:20 hipparchus:100 hipparchus:1000 commons:3 commons:6 commons:20 commons:100 commons:1000 ejmllu:3 ejmllu:20 ejmllu:1000 ejmlfit:3 ejmlfit:20 ejmlfit:100 ejmlfit:1000 hipparchusfit:6 hipparchusfit:100 times:300 times:1000";
    private static final String FITS =
            "fit:2000x1000 collinear:2000x1000 fit:20000x200 collinear:20000x200 dummies:20000x200 fit:100000x20 fitunits:100000x20 collinear:100000x20 dummies:100000x20 fit:1000000x20";

    private final Export export;

    /** Whether to rewrite the manual's tables too. */
    private final boolean publishes;

    Suites(Export export, boolean publishes) {
        this.export = export;
        this.publishes = publishes;
    }

    /** Takes one of the {@link #NAMES}. */
    void run(String name, List<String> arguments) throws RunnerException, IOException {
        if (arguments.size() > (name.equals("gpu") ? 1 : 0)) {
            throw new IllegalArgumentException("'" + arguments.get(arguments.size() - 1) + "' cannot follow " + name);
        }
        switch (name) {
            case "system" -> systems();
            case "structure" -> structures();
            case "adapters" -> adapters();
            case "batch" -> batches();
            case "calls" -> calls();
            case "fit" -> fits();
            case "rank" -> ranks();
            case "complex" -> complex();
            case "exact" -> exact();
            case "strassen" -> strassen();
            case "large" -> large();
            case "gpu" -> gpu(arguments.isEmpty() ? "" : arguments.get(0));
            default -> everything();
        }
    }

    /** A solve of a square matrix, or a fit of any other, beside the peers that take its shape. */
    void ownMatrix(Jvm jvm, Path file) throws RunnerException, IOException {
        if (!Files.exists(file)) {
            throw new IllegalArgumentException(file + ": no such file");
        }
        Matrix a = new MatrixReader().notes(System.err::println).read(file);
        if (a.rows() == 0 || a.columns() == 0) {
            throw new IllegalArgumentException(file + " has no entries");
        }
        Case c = new Case(a.rows() == a.columns() ? "system" : "fit", a.rows(), a.columns());
        List<String> flags = new ArrayList<>(Forks.warmedHeap(List.of(c)));
        flags.add(Inputs.flagFor(a));
        Set<String> unfit = a.rows() > a.columns()
                ? Set.of("errors", "weighted", "dgels")
                : Set.of("errors", "weighted", "dgels", "qr");
        Results results = new Results();
        measure(results, List.of(c), (any, name) -> !unfit.contains(name), jvm, flags, file.toString());
        System.out.println(Machine.describe() + ".\n\n" + Tables.plain(c, results));
    }

    /** Some cases, or with none those of the main suite, at one width. */
    void chosen(Jvm jvm, List<String> words) throws RunnerException, IOException {
        List<Case> cases = parse(words.isEmpty() ? HEADLINE : String.join(" ", words));
        // An unknown job is refused before any is measured.
        cases.forEach(Case::own);
        Width width = new Width(jvm);
        alone(width.alone(), cases, Suites::all, jvm, Forks::warmedHeap);
        System.out.println(Width.againstOpenBlas(cases, List.of(width)) + "\n" + Tables.others(cases, width.alone())
                + Width.systems(cases, List.of(width)) + Width.structured(cases, List.of(width))
                + Width.adapters(cases, List.of(width))
                + Tables.fits(cases, width.alone()) + Ranks.tables(cases, width.alone())
                + Complexes.table(cases, width.alone(), width.old())
                + Width.batches(cases, List.of(width)) + Width.cells(cases, List.of(width))
                + Width.calls(cases, List.of(width)) + ExactSuite.againstFlint(cases, width.alone(), width.old())
                + ExactSuite.strassen(cases, width.alone()));
    }

    private static boolean all(Case c, String name) {
        return c.contenders().contains(name);
    }

    /** Dyad and the peer that it is held against. */
    private static boolean paired(Case c, String name) {
        return c.contenders().indexOf(name) < 2;
    }

    private static boolean tabled(Case c, String name) {
        return paired(c, name) || name.equals("peak") || name.equals("inplace");
    }

    private static List<Case> parse(String cases) {
        return Arrays.stream(cases.split(" ", -1)).map(Case::parse).toList();
    }

    private void alone(
            Results results,
            List<Case> cases,
            BiPredicate<Case, String> included,
            Jvm jvm,
            Function<List<Case>, List<String>> flags)
            throws RunnerException {
        for (Case c : cases) {
            List<String> own = flags.apply(List.of(c));
            measure(results, List.of(c), included, jvm, own, own.equals(Forks.FLAGS) ? "default heap" : "warmed heap");
        }
    }

    private void measure(
            Results results,
            List<Case> cases,
            BiPredicate<Case, String> included,
            Jvm jvm,
            List<String> flags,
            String conditions)
            throws RunnerException {
        System.err.println("measuring " + cases + " at " + jvm.bits() + " bits on JDK " + jvm.release());
        Forks.run(results, cases, included, jvm, flags);
        for (Case c : cases) {
            c.contenders().stream()
                    .filter(name -> results.has(c, name))
                    .forEach(name -> export.add(c.toString(), name, jvm, conditions, results.time(c, name)));
        }
    }

    private void everything() throws RunnerException, IOException {
        List<Case> cases = parse(HEADLINE);
        List<Width> widths = new ArrayList<>();
        for (int bits : Jvm.WIDTHS) {
            widths.add(atWidth(Jvm.at(bits), cases));
        }
        publish(PAGE, "main", Width.againstOpenBlas(cases, widths));
        publish(PAGE, "conditions", Width.conditions(cases, widths));
        Chart.write(
                publishes ? PAGE.resolveSibling("performance.png") : Path.of("bench/target/performance.png"),
                cases,
                widths,
                Machine.processor());

        Width widest = widths.get(widths.size() - 1);
        alone(widest.alone(), parse(FURTHER), Suites::all, widest.jvm(), Forks::warmedHeap);
        publish(PAGE, "others", Tables.others(parse(HEADLINE + " " + FURTHER), widest.alone()));

        System.err.println("measuring first calls and warm-up");
        Map<String, Double> first = Forks.oneShots(OneShots.FirstCall.class, "backend", 5, Forks.FLAGS);
        first.forEach((name, nanos) -> export.add("first solve", name, widest.jvm(), "fresh JVM", nanos));
        String firstCalls = Tables.table(
                List.of("first `solve` in a JVM, n = 1000", "time"),
                first.entrySet().stream().map(entry -> List.of(entry.getKey(), Tables.time(entry.getValue()))));
        publish(PAGE, "start", firstCalls + "\n" + WarmUp.table());
    }

    private Width atWidth(Jvm jvm, List<Case> cases) throws RunnerException {
        Width width = onBothJdks(jvm, cases, jvm.bits() == Jvm.WIDEST ? Suites::all : Suites::tabled, Suites::paired);
        List<Case> growing = parse(GROWING);
        alone(width.growing(), growing, Suites::paired, jvm, any -> Forks.FLAGS);
        // The scalar backend has its turns too, so that the JIT has seen both behind each call.
        measure(
                width.mixed(),
                growing,
                (c, name) -> paired(c, name) || (name.equals("scalar") && c.n() <= 256),
                jvm,
                Forks.warmedHeap(growing),
                "mixed JVM");
        return width;
    }

    private Width onBothJdks(
            Jvm jvm, List<Case> cases, BiPredicate<Case, String> included, BiPredicate<Case, String> includedOnOld)
            throws RunnerException {
        Width width = new Width(jvm);
        alone(width.alone(), cases, included, jvm, Forks::warmedHeap);
        for (Jvm old : jvm.old().stream().toList()) {
            alone(width.old(), cases, includedOnOld, old, Forks::warmedHeap);
        }
        return width;
    }

    private List<Width> atEachWidth(List<Case> cases) throws RunnerException {
        List<Width> widths = new ArrayList<>();
        for (int bits : Jvm.WIDTHS) {
            widths.add(onBothJdks(Jvm.at(bits), cases, Suites::all, Suites::paired));
        }
        return widths;
    }

    private void batches() throws RunnerException, IOException {
        List<Case> cases = parse(BATCHES);
        List<Width> widths = atEachWidth(cases);
        String table = Width.batches(cases, widths) + "\n" + Width.cells(cases, widths) + "\n"
                + Tables.others(cases, widths.get(widths.size() - 1).alone());
        publish(
                PAGE,
                "batch",
                Machine.describe() + ". " + Eigen.describe(Jvm.WIDEST) + ", and " + Machine.openBlas(Jvm.at(Jvm.WIDEST))
                        + ".\n\n" + table);
    }

    private void calls() throws RunnerException, IOException {
        List<Case> cases = parse(CALLS);
        publish(PAGE, "calls", Machine.describe() + ".\n\n" + Width.calls(cases, atEachWidth(cases)));
    }

    private void systems() throws RunnerException, IOException {
        List<Case> cases = parse(SYSTEMS);
        List<Width> widths = atEachWidth(cases);
        publish(PAGE, "system", Width.describe(cases, widths) + "\n\n" + Width.systems(cases, widths));
    }

    private void structures() throws RunnerException, IOException {
        List<Case> cases = parse(STRUCTURES);
        List<Width> widths = atEachWidth(cases);
        publish(PAGE, "structure", Width.describe(cases, widths) + "\n\n" + Width.structured(cases, widths));
    }

    private void adapters() throws RunnerException, IOException {
        List<Case> cases = parse(ADAPTERS);
        publish(PAGE, "adapters", Machine.describe() + ".\n\n" + Width.adapters(cases, atEachWidth(cases)));
    }

    private void fits() throws RunnerException, IOException {
        List<Case> cases = parse(FITS);
        Results results = new Results();
        Jvm jvm = Jvm.at(Jvm.WIDEST);
        alone(results, cases, Suites::all, jvm, Forks::warmedHeap);
        publish(PAGE, "fit", atOneWidth(jvm) + Tables.fits(cases, results));
    }

    private void ranks() throws RunnerException, IOException {
        List<Case> cases = parse(RANKS);
        List<Case> calls = parse(ON_RANKS);
        Results results = new Results();
        Jvm jvm = Jvm.at(Jvm.WIDEST);
        alone(results, cases, Suites::all, jvm, Forks::warmedHeap);
        Width width = onBothJdks(jvm, calls, Suites::all, Suites::all);
        publish(
                PAGE,
                "rank",
                atOneWidth(jvm) + Ranks.tables(cases, results) + "\n" + Width.calls(calls, List.of(width)));
    }

    private void complex() throws RunnerException, IOException {
        List<Case> cases = parse(COMPLEX);
        Jvm jvm = Jvm.at(Jvm.WIDEST);
        Width width = onBothJdks(jvm, cases, Suites::all, Suites::paired);
        publish(PAGE, "complex", atOneWidth(jvm) + Complexes.table(cases, width.alone(), width.old()));
    }

    private static String atOneWidth(Jvm jvm) throws IOException {
        return Machine.describe() + ". At " + jvm.bits() + " bits: " + Machine.openBlas(jvm) + ".\n\n";
    }

    private void exact() throws RunnerException, IOException {
        List<Case> cases = parse(ExactSuite.AGAINST_FLINT);
        Jvm jvm = Jvm.at(Jvm.WIDEST);
        Width width = onBothJdks(jvm, cases, Suites::all, Suites::all);
        publish(
                PAGE,
                "exact",
                Machine.describe() + ". At " + jvm.bits() + " bits, and " + Flint.describe() + ".\n\n"
                        + ExactSuite.againstFlint(cases, width.alone(), width.old()) + "\n" + ExactSuite.heaps());
    }

    private void strassen() throws RunnerException, IOException {
        Results results = new Results();
        List<Case> cases = parse(ExactSuite.STRASSEN);
        alone(results, cases, Suites::all, Jvm.at(Jvm.WIDEST), Forks::warmedHeap);
        publish(PAGE, "strassen", Machine.describe() + ".\n\n" + ExactSuite.strassen(cases, results));
    }

    private void large() throws RunnerException, IOException {
        long heap = 8L * 10_000 * 10_000 + (64 << 20);
        Map<String, Double> times = Forks.oneShots(
                OneShots.Large.class,
                "n",
                1,
                Stream.concat(Forks.FLAGS.stream(), Stream.of("-Xmx" + heap)).toList());
        times.forEach((n, nanos) -> export.add("lu:" + n, "inplace", Jvm.at(Jvm.WIDEST), "tight heap", nanos));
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

    private void gpu(String device) throws RunnerException, IOException {
        String argfile = System.getProperty("bench.tornadoArgfile", "");
        List<String> flags = new ArrayList<>(Forks.FLAGS);
        flags.add("-Dbench.device=" + device);
        if (argfile.isEmpty()) {
            System.err.println("there is no TornadoVM SDK, so only the opencl backend is measured");
        } else {
            flags.addAll(List.of(
                    "@" + argfile,
                    "--module-path=backends/tornado/target/sdk-modules",
                    "-Dtornado.recover.bailout=false"));
        }
        List<Case> cases = parse(GpuTables.CASES);
        Results results = new Results();
        for (Case c : cases) {
            measure(
                    results,
                    List.of(c),
                    (any, name) -> !name.equals("tornado") || !argfile.isEmpty(),
                    Jvm.at(Jvm.WIDEST),
                    flags,
                    "device " + (device.isEmpty() ? "by default" : device));
        }
        List<String> devices = Dyad.backends().stream()
                .filter(info -> info.name().equals("opencl"))
                .flatMap(info -> info.devices().stream())
                .toList();
        publish(
                Path.of("docs/gpu.md"),
                "gpu",
                Machine.describe() + ". Devices: " + String.join("; ", devices)
                        + (device.isEmpty() ? "" : "; measured: " + device) + ".\n\n" + GpuTables.of(cases, results));
    }

    static void profile(Jvm jvm, List<String> arguments) throws RunnerException, CommandLineOptionException {
        Case c = Case.parse(arguments.isEmpty() ? "" : arguments.get(0));
        new Runner(Forks.options(Turns.class, jvm, Forks.warmedHeap(List.of(c)))
                        .parent(new CommandLineOptions(
                                arguments.stream().skip(1).toArray(String[]::new)))
                        .mode(Mode.AverageTime)
                        .param("schedule", c + "/" + c.own())
                        .warmupIterations(4)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(5)
                        .measurementTime(TimeValue.seconds(1))
                        .build())
                .run();
    }

    private void publish(Path page, String name, String text) throws IOException {
        System.out.println(text);
        if (publishes) {
            Tables.publish(page, name, text);
        }
    }
}
