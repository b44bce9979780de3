package io.dyad.bench;

import static io.dyad.bench.Tables.ratio;
import static io.dyad.bench.Tables.time;

import java.util.List;
import java.util.stream.Stream;

/** The GPU backends beside the vector one, and the orders from which they win. */
final class GpuTables {
    static final String CASES =
            "gpu:4 gpu:16 gpu:32 gpu:64 gpu:128 gpu:256 gpu:512 gpu:1024 gpu:2048 gpu:4096 gpukept:16 gpukept:32 gpukept:128 gpukept:512 gpukept:1024 gpukept:4096";

    private static final List<String> BACKENDS = List.of("opencl", "tornado");

    private GpuTables() {}

    static String of(List<Case> cases, Results results) {
        List<Case> whole = cases.stream().filter(c -> c.job().equals("gpu")).toList();
        List<Case> kept = cases.stream().filter(c -> c.job().equals("gpukept")).toList();
        return againstVector("`solveBatch`", whole, results) + "\n"
                + againstVector("a kept solver's `solve`", kept, results) + "\n" + parts(whole, results);
    }

    private static String againstVector(String call, List<Case> cases, Results results) {
        List<String> measured = BACKENDS.stream()
                .filter(name -> results.has(cases.get(0), name))
                .toList();
        Stream<List<String>> rows = cases.stream()
                .map(c -> row(
                        c.title(),
                        time(c.count() * results.time(c, "vector")),
                        measured.stream().map(name -> ratio(results.speedup(c, name, "vector")))));
        List<String> last = row("faster from", "", measured.stream().map(name -> crossover(cases, results, name)));
        return Tables.table(
                row(call, "vector, all cores", measured.stream().map(name -> name + " × its speed")),
                Stream.concat(rows, Stream.of(last)));
    }

    private static List<String> row(String title, String vector, Stream<String> devices) {
        return Stream.concat(Stream.of(title, vector), devices).toList();
    }

    /** The least order from which the backend wins every case. */
    private static String crossover(List<Case> cases, Results results, String name) {
        int first = cases.size();
        while (first > 0 && results.speedup(cases.get(first - 1), name, "vector") > 1) {
            first--;
        }
        return first == cases.size() ? "no order" : "n = " + cases.get(first).n();
    }

    private static String parts(List<Case> cases, Results results) {
        return Tables.table(
                List.of(
                        "`solveBatch`",
                        "backend",
                        "compile, once",
                        "transfer",
                        "kernels",
                        "both at once",
                        "host ÷ one copy",
                        "GFLOP/s"),
                cases.stream()
                        .flatMap(c -> BACKENDS.stream()
                                .filter(name -> results.has(c, name))
                                .map(name -> List.of(
                                        c.title(),
                                        name,
                                        time(results.time(c, name + " compile")),
                                        time(c.count() * results.time(c, name + " transfer")),
                                        time(c.count() * results.time(c, name + " kernel")),
                                        time(c.count() * results.time(c, name + " overlap")),
                                        ratio(results.speedup(c, "copy", name + " host")),
                                        Tables.number(results.gigaflops(c, name))))));
    }
}
