package io.dyad.twins;

import static java.util.Map.entry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes a class {@code FloatX} for each class {@code X} whose first line is the {@link #MARK}. It is the same text
 * with floats for doubles, and with the same line numbers, so that an error in a twin shows where to mend its source.
 * A {@code double flops} stays one, and the lines from {@code // <doubles only>} to {@code // </doubles only>} are left
 * out.
 */
public final class FloatTwins {
    static final String MARK = "// Also compiled for floats, by FloatTwins.";

    /** A twin is never public, so that of a class in the SPI goes here. */
    private static final String INTERNAL = "io.dyad.internal.run";

    private static final Map<String, String> WORDS = Map.ofEntries(
            entry("double", "float"),
            entry("Double", "Float"),
            entry("DoubleVector", "FloatVector"),
            entry("reinterpretAsDoubles", "reinterpretAsFloats"),
            // A number's bits. A plain long, which may be a count, holds those of a float too.
            entry("Long", "Integer"),
            entry("long.class", "int.class"),
            entry("LongVector", "IntVector"),
            entry("reinterpretAsLongs", "reinterpretAsInts"),
            entry("doubleToRawLongBits", "floatToRawIntBits"),
            entry("longBitsToDouble(", "intBitsToFloat((int) "),
            entry("package io.dyad.spi;", "package " + INTERNAL + "; import io.dyad.spi.*;"));

    /** What stays as it is, then a floating-point literal, and then a name. */
    private static final Pattern TOKEN = Pattern.compile("(//.*|/\\*(?s:.*?)\\*/|\"(?:\\\\.|[^\"])*\"|double flops\\b)"
            + "|(0x\\p{XDigit}+(?:\\.\\p{XDigit}+)?p-?\\d+|\\d+(?:\\.\\d+)?e-?\\d+|\\d+\\.\\d+)"
            + "|package io\\.dyad\\.spi;|long\\.class|longBitsToDouble\\(|(?:io\\.dyad\\.spi\\.)?\\w+");

    private static final Pattern DOUBLES_ONLY = Pattern.compile("(?s)// <doubles only>.*?// </doubles only>");
    private static final Pattern PACKAGE = Pattern.compile("(?m)^package ([\\w.]+);");

    private FloatTwins() {}

    /** Takes the folder to fill, the sources of its twins, and the sources of any modules whose twins they use. */
    public static void main(String[] arguments) throws IOException {
        Path out = Path.of(arguments[0]);
        Map<String, String> sources = marked(Path.of(arguments[1]));
        Map<String, String> known = new HashMap<>(sources);
        for (int k = 2; k < arguments.length; k++) {
            known.putAll(marked(Path.of(arguments[k])));
        }
        Map<Path, String> twins = new HashMap<>();
        sources.forEach((name, source) -> {
            String twin = twin(name, source, known.keySet());
            String folder =
                    PACKAGE.matcher(twin).results().findFirst().orElseThrow().group(1);
            twins.put(out.resolve(folder.replace('.', '/')).resolve("Float" + name + ".java"), twin);
        });
        // A twin that is up to date is left alone, so that nothing is compiled again.
        for (Path old : javaFiles(Files.createDirectories(out))) {
            if (!twins.remove(old, Files.readString(old))) {
                Files.delete(old);
            }
        }
        for (Map.Entry<Path, String> twin : twins.entrySet()) {
            Files.createDirectories(twin.getKey().getParent());
            Files.writeString(twin.getKey(), twin.getValue());
        }
    }

    private static List<Path> javaFiles(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".java")).toList();
        }
    }

    private static Map<String, String> marked(Path folder) throws IOException {
        Map<String, String> sources = new HashMap<>();
        for (Path file : javaFiles(folder)) {
            String source = Files.readString(file);
            if (source.startsWith(MARK)) {
                sources.put(file.getFileName().toString().replace(".java", ""), source);
            }
        }
        return sources;
    }

    static String twin(String name, String source, Set<String> twinned) {
        String kept = DOUBLES_ONLY
                .matcher(source)
                .replaceAll(part -> "\n".repeat((int) part.group().lines().count() - 1));
        if (kept.contains("doubles only>")) {
            throw new IllegalArgumentException(
                    name + ".java has a <doubles only> or </doubles only> without the other");
        }
        return TOKEN.matcher(kept.replace(MARK, "// Generated from " + name + ".java by FloatTwins."))
                .replaceAll(token -> Matcher.quoteReplacement(translate(token, twinned)));
    }

    private static String translate(MatchResult token, Set<String> twinned) {
        String text = token.group();
        if (token.group(1) != null) {
            return text;
        }
        if (token.group(2) != null) {
            return text + "f";
        }
        String name = text.replace("io.dyad.spi.", "");
        if (twinned.contains(name)) {
            return (name.equals(text) ? "" : INTERNAL + ".") + "Float" + name;
        }
        return WORDS.getOrDefault(text, text);
    }
}
