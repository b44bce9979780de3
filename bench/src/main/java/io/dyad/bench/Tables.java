package io.dyad.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Results as Markdown, and their place in the docs. */
final class Tables {
    private Tables() {}

    /** Every other contender, and how many times as fast Dyad is. */
    static String others(List<Case> cases, Results results) {
        return Stream.of(
                        table(
                                List.of(
                                        "LU, 1 thread",
                                        "vector × EJML",
                                        "vector × ojAlgo",
                                        "scalar × EJML",
                                        "EJML GFLOP/s"),
                                cases.stream()
                                        .filter(c -> results.has(c, "ojalgo"))
                                        .map(c -> List.of(
                                                "n = " + c.n(),
                                                ratio(results.speedup(c, "dyad", "ejml")),
                                                ratio(results.speedup(c, "dyad", "ojalgo")),
                                                ratio(results.speedup(c, "scalar", "ejml")),
                                                number(results.gigaflops(c, "ejml"))))),
                        table(
                                List.of("job", "Dyad", "held against", "its time", "Dyad's speed-up"),
                                cases.stream()
                                        .flatMap(c -> c.contenders().stream()
                                                .skip(1)
                                                .filter(name ->
                                                        !describe(c, name).isEmpty())
                                                .map(name -> List.of(
                                                        c.title(),
                                                        time(results.time(c, c.own())) + bytesPerSecond(c, results),
                                                        describe(c, name),
                                                        time(results.time(c, name)),
                                                        ratio(results.speedup(c, c.own(), name)))))))
                .filter(table -> !table.isEmpty())
                .collect(Collectors.joining("\n"));
    }

    private static String describe(Case c, String contender) {
        return switch (contender) {
            case "single" -> "Dyad on 1 thread";
            case "split" -> "`String.split` and `parseDouble`";
            default -> c.job().equals("command") ? "`--backend " + contender + "`" : "";
        };
    }

    private static String bytesPerSecond(Case c, Results results) {
        return c.job().equals("read")
                ? " (" + number(1e3 * Inputs.file(c.n(), c.n()).toFile().length() / results.time(c, "dyad")) + " MB/s)"
                : "";
    }

    /** A row for each contender of one case. */
    static String plain(Case c, Results results) {
        return table(
                List.of(
                        (c.job().equals("fit") ? "fit of " : "solve of ") + c.n() + "×" + c.other(),
                        "time",
                        "Dyad's speed-up"),
                c.contenders().stream()
                        .filter(name -> results.has(c, name))
                        .map(name -> List.of(
                                name.equals("qr") ? "ejml" : name,
                                time(results.time(c, name)),
                                ratio(results.speedup(c, c.own(), name)))));
    }

    static String fits(List<Case> cases, Results results) {
        return table(
                List.of(
                        "fit",
                        "Dyad",
                        "× `dgelsy`",
                        "× `dgels`",
                        "× EJML's QR",
                        "with standard errors",
                        "with weights"),
                cases.stream()
                        .filter(Case::isFit)
                        .map(c -> List.of(
                                c.title(),
                                time(results.time(c, "dyad")),
                                "**" + ratio(results.speedup(c, "dyad", "dgelsy")) + "**",
                                ratio(results.speedup(c, "dyad", "dgels")),
                                ratio(results.speedup(c, "dyad", "qr")),
                                time(results.time(c, "errors")),
                                time(results.time(c, "weighted")))));
    }

    static String table(List<String> header, Stream<List<String>> rows) {
        String body = rows.map(Tables::row).collect(Collectors.joining());
        return body.isEmpty() ? "" : row(header) + row(Collections.nCopies(header.size(), "---")) + body;
    }

    private static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    static String number(double value) {
        return String.format(Locale.ROOT, value >= 100 ? "%.0f" : "%.1f", value);
    }

    static String ratio(double value) {
        return Double.isNaN(value) ? "" : String.format(Locale.ROOT, value >= 10 ? "%.0f" : "%.2f", value);
    }

    static String time(double nanos) {
        if (Double.isNaN(nanos)) {
            return "";
        }
        return nanos >= 1e9
                ? ratio(nanos / 1e9) + " s"
                : nanos >= 1e6
                        ? number(nanos / 1e6) + " ms"
                        : nanos >= 1e3 ? number(nanos / 1e3) + " µs" : Math.round(nanos) + " ns";
    }

    /** Replaces what stands between a page's two markers of one name. */
    static void publish(Path page, String name, String text) throws IOException {
        String start = "<!-- " + name + " -->\n";
        String old = Files.readString(page);
        int from = old.indexOf(start);
        int to = old.indexOf("<!-- /" + name + " -->");
        if (from < 0 || to < from) {
            throw new IOException(page + " has no markers for " + name);
        }
        Files.writeString(page, old.substring(0, from) + start + text + old.substring(to));
    }
}
