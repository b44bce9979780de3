package io.dyad.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * What was measured at one vector width, and the tables that set the widths side by side.
 *
 * @param alone each case in a JVM of its own, with a warmed heap
 * @param old the same on JDK 17
 * @param growing the same with the default heap
 * @param mixed all cases in one JVM
 */
record Width(Jvm jvm, Results alone, Results old, Results growing, Results mixed) {
    Width(Jvm jvm) {
        this(jvm, new Results(), new Results(), new Results(), new Results());
    }

    /** The machine, and a line for each width. */
    static String describe(List<Case> cases, List<Width> widths) throws IOException {
        StringBuilder heading = new StringBuilder(Machine.describe() + ".");
        for (Width width : widths) {
            heading.append('\n').append(width.describe(cases));
        }
        return heading.toString();
    }

    /** Each case against its peer, with its share of the FMA peak. */
    static String againstOpenBlas(List<Case> cases, List<Width> widths) throws IOException {
        return describe(cases, widths) + "\n\n"
                + sideBySide(
                        cases.stream()
                                .filter(c -> c.job().equals("tile")
                                        || (widths.get(0).alone.has(c, "openblas")
                                                && !c.job().equals("batch")
                                                && !c.isRank()
                                                && !c.isComplex())),
                        widths,
                        List.of("GFLOP/s", "of peak", "× OpenBLAS", "on JDK 17"),
                        Width::speeds);
    }

    static String systems(List<Case> cases, List<Width> widths) {
        return sideBySide(
                cases.stream().filter(Case::isSystem),
                widths,
                List.of("time", "× `dgesv`", "on JDK 17", "× `dsgesv`", "× doubles", "× EJML"),
                (width, c) -> List.of(
                        Tables.time(width.alone.time(c, "dyad")),
                        bold(Tables.ratio(width.alone.speedup(c, "dyad", "dgesv"))),
                        Tables.ratio(width.old.speedup(c, "dyad", "dgesv")),
                        Tables.ratio(width.alone.speedup(c, "dyad", "dsgesv")),
                        Tables.ratio(width.alone.speedup(c, "dyad", "double")),
                        Tables.ratio(width.alone.speedup(c, "dyad", "ejml"))));
    }

    /** Against the routine that a user would call, and then against one that does less still. */
    static String structured(List<Case> cases, List<Width> widths) {
        return sideBySide(
                cases.stream().filter(Case::isStructured),
                widths,
                List.of("time", "peer", "× peer", "on JDK 17", "other peer", "× other"),
                (width, c) -> {
                    String peer = c.contenders().get(1);
                    String other = c.contenders().size() > 2 ? c.contenders().get(2) : "";
                    return List.of(
                            Tables.time(width.alone.time(c, "dyad")),
                            "`" + peer + "`",
                            bold(Tables.ratio(width.alone.speedup(c, "dyad", peer))),
                            Tables.ratio(width.old.speedup(c, "dyad", peer)),
                            other.isEmpty() ? "" : "`" + other + "`",
                            Tables.ratio(width.alone.speedup(c, "dyad", other)));
                });
    }

    static String adapters(List<Case> cases, List<Width> widths) {
        return sideBySide(
                cases.stream().filter(Case::isAdapter),
                widths,
                List.of("time", "what it replaces", "speed-up", "on JDK 17"),
                (width, c) -> List.of(
                        Tables.time(width.alone.time(c, "dyad")),
                        Tables.time(width.alone.time(c, "host")),
                        bold(Tables.ratio(width.alone.speedup(c, "dyad", "host"))),
                        Tables.ratio(width.old.speedup(c, "dyad", "host"))));
    }

    static String batches(List<Case> cases, List<Width> widths) {
        return sideBySide(
                cases.stream().filter(c -> c.job().equals("batch")),
                widths,
                List.of("time a system", "GFLOP/s", "× Eigen", "on JDK 17", "× `dgesv`", "× EJML"),
                (width, c) -> List.of(
                        Tables.time(width.alone.time(c, "dyad")),
                        Tables.number(width.alone.gigaflops(c, "dyad")),
                        bold(Tables.ratio(width.alone.speedup(c, "dyad", "eigen"))),
                        Tables.ratio(width.old.speedup(c, "dyad", "eigen")),
                        ratio(width.alone, c),
                        Tables.ratio(width.alone.speedup(c, "dyad", "ejml"))));
    }

    /** Batches of real members, against Dyad without its checks and against peers that have none. */
    static String cells(List<Case> cases, List<Width> widths) {
        return sideBySide(
                cases.stream().filter(Case::isCells),
                widths,
                List.of("time a cell", "× unchecked", "on JDK 17", "× Eigen", "× EJML"),
                (width, c) -> List.of(
                        Tables.time(width.alone.time(c, "dyad")),
                        bold(Tables.ratio(width.alone.speedup(c, "dyad", "unchecked"))),
                        Tables.ratio(width.old.speedup(c, "dyad", "unchecked")),
                        Tables.ratio(width.alone.speedup(c, "dyad", "eigen")),
                        Tables.ratio(width.alone.speedup(c, "dyad", "ejml"))));
    }

    /** Each call's time as a multiple of its bare kernel's. */
    static String calls(List<Case> cases, List<Width> widths) {
        return sideBySide(
                cases.stream().filter(c -> Calls.JOBS.contains(c.job())),
                widths,
                List.of("time", "bare kernel", "÷ bare", "on JDK 17"),
                (width, c) -> List.of(
                        Tables.time(width.alone.time(c, "dyad")),
                        Tables.time(width.alone.time(c, "bare")),
                        bold(Tables.ratio(width.alone.speedup(c, "bare", "dyad"))),
                        Tables.ratio(width.old.speedup(c, "bare", "dyad"))));
    }

    private static String bold(String text) {
        return text.isEmpty() ? "" : "**" + text + "**";
    }

    /** The ratio to OpenBLAS under other conditions. */
    static String conditions(List<Case> cases, List<Width> widths) {
        return sideBySide(
                cases.stream().filter(c -> widths.get(0).growing.has(c, "openblas")),
                widths,
                List.of("default heap", "in place", "mixed JVM"),
                (width, c) -> List.of(
                        ratio(width.growing, c),
                        Tables.ratio(width.alone.speedup(c, "inplace", "openblas")),
                        ratio(width.mixed, c)));
    }

    private String describe(List<Case> cases) throws IOException {
        double peak = Results.median(
                cases.stream().filter(c -> alone.has(c, "peak")).mapToDouble(c -> alone.gigaflops(c, "peak")));
        return "At " + jvm.bits() + " bits: " + Machine.openBlas(jvm)
                + (Double.isNaN(peak) ? "." : ", and an FMA peak of " + Tables.number(peak) + " GFLOP/s a core.");
    }

    private List<String> speeds(Case c) {
        boolean peerless = c.job().equals("tile");
        return List.of(
                Tables.number(alone.gigaflops(c, c.own())),
                share(alone, c),
                bold(ratio(alone, c)),
                peerless ? share(old, c) : ratio(old, c));
    }

    private static String share(Results results, Case c) {
        double share = results.gigaflops(c, c.own()) / results.gigaflops(c, "peak") / c.threads();
        return Double.isNaN(share) ? "" : Math.round(100 * share) + "%";
    }

    private static String ratio(Results results, Case c) {
        return Tables.ratio(results.speedup(c, c.own(), "openblas"));
    }

    private static String sideBySide(
            Stream<Case> cases, List<Width> widths, List<String> columns, BiFunction<Width, Case, List<String>> cells) {
        List<String> header = new ArrayList<>(List.of("job"));
        for (Width width : widths) {
            header.add(width.jvm.bits() + " bits: " + columns.get(0));
            header.addAll(columns.subList(1, columns.size()));
        }
        return Tables.table(
                header,
                cases.map(c -> Stream.concat(
                                Stream.of(c.title()), widths.stream().flatMap(width -> cells.apply(width, c).stream()))
                        .toList()));
    }
}
