package io.dyad.bench;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** The cases and tables of exact arithmetic. */
final class ExactSuite {
    static final String AGAINST_FLINT =
            "det-int:200 solve-int:200 rank-int:200 det-mod:300 solve-mod:300 rank-mod:300 rank-word:300 inverse-int:200 null-int:200 product-int:200 det-long:100 solve-long:100 product-long:100 det-frac:100 solve-frac:100 det-int:1000 solve-int:1000 rank-int:1000";

    static final String STRASSEN =
            "strassen-int:2000 strassen-int:6000 strassen-long:256 strassen-long:512 strassen-long:768 strassen-huge:2 strassen-huge:16";

    private static final int HEAP_STEP_MEGABYTES = 16;
    private static final int MOST_HEAP_MEGABYTES = 512;

    private ExactSuite() {}

    /** Each case against the fastest of FLINT's routines for it, and on JDK 17 against the same. */
    static String againstFlint(List<Case> cases, Results results, Results old) {
        return Tables.table(
                List.of("job", "Dyad", "FLINT", "its routine", "× FLINT", "on JDK 17"),
                cases.stream()
                        .filter(c -> ExactJob.describes(c) && c.own().equals("dyad"))
                        .map(c -> {
                            Optional<String> peer = c.contenders().stream()
                                    .filter(name -> Flint.isRoutine(name) && results.has(c, name))
                                    .min(Comparator.comparingDouble(name -> results.time(c, name)));
                            return List.of(
                                    c.title(),
                                    Tables.time(results.time(c, "dyad")),
                                    peer.map(name -> Tables.time(results.time(c, name)))
                                            .orElse(""),
                                    peer.map(name -> "`" + name + "`").orElse(""),
                                    peer.map(name -> "**" + Tables.ratio(results.speedup(c, "dyad", name)) + "**")
                                            .orElse(""),
                                    peer.map(name -> Tables.ratio(old.speedup(c, "dyad", name)))
                                            .orElse(""));
                        }));
    }

    static String strassen(List<Case> cases, Results results) {
        return Tables.table(
                List.of("job", "ordinary", "speed-up by one level of Strassen's"),
                cases.stream()
                        .filter(c -> results.has(c, "level"))
                        .map(c -> List.of(
                                c.title(),
                                Tables.time(results.time(c, "ordinary")),
                                Tables.ratio(results.speedup(c, "level", "ordinary")))));
    }

    /** The least heap in which each of the large cases ends, found by trying. */
    static String heaps() {
        return Tables.table(
                List.of("job", "least heap, with the matrix"),
                Stream.of("det-int:1000", "solve-int:1000", "rank-int:1000")
                        .map(Case::parse)
                        .map(c -> List.of(c.title(), leastHeap(c))));
    }

    private static String leastHeap(Case c) {
        for (int megabytes = HEAP_STEP_MEGABYTES; megabytes <= MOST_HEAP_MEGABYTES; megabytes += HEAP_STEP_MEGABYTES) {
            try {
                Forks.oneShots(
                        OneShots.Exactly.class,
                        "job",
                        1,
                        List.of(Forks.INCUBATOR, "-Xmx" + megabytes + "m", "-Dbench.case=" + c));
                return megabytes + " MB";
            } catch (RunnerException e) {
                System.err.println(c + " failed in " + megabytes + " MB");
            }
        }
        return "over " + MOST_HEAP_MEGABYTES + " MB";
    }
}
