package io.dyad.cli.internal.output;

import io.dyad.io.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A command's result, gathered once for JSON, for people and for {@code -o}. */
public final class Report {
    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();
    private final List<Supplier<String>> lines = new ArrayList<>();

    /** The lines that show the result itself, which a file takes the place of. */
    private final Set<Supplier<String>> resultLines = new HashSet<>();

    private @Nullable Table result;
    private int status = Exit.DONE;

    public Report(String backend) {
        values.put("backend", backend);
    }

    public String backend() {
        return String.valueOf(values.get("backend"));
    }

    /** A JSON key alone. */
    public Report put(String key, @Nullable Object value) {
        values.put(key, value);
        return this;
    }

    /** A JSON key whose value is worked out only if JSON is written. */
    public Report putWhenAsked(String key, Supplier<?> value) {
        return put(key, value);
    }

    /** A line for people alone. */
    public Report line(String line) {
        return lineWhenAsked(() -> line);
    }

    /** A line that is worked out only if text is shown. */
    public Report lineWhenAsked(Supplier<String> line) {
        lines.add(line);
        return this;
    }

    public Report number(String key, String title, Number value) {
        return put(key, value).line(title + ": " + (value instanceof Integer ? value : Plain.number(value)));
    }

    public Report indexes(String key, String title, int[] indexes) {
        return put(key, indexes).line(title + ": " + Plain.indexes("", indexes));
    }

    public Report table(String key, String title, Table table) {
        lines.add(() -> Plain.table(title, table));
        return put(key, table);
    }

    /** The matrix that {@code -o} writes, and how it is shown otherwise. */
    public Report result(Table table, Supplier<String> shown) {
        result = table;
        lines.add(shown);
        resultLines.add(shown);
        return this;
    }

    public Report result(String key, String title, Table table) {
        return put(key, table).result(table, () -> Plain.table(title, table));
    }

    public Report noAnswer() {
        status = Exit.NO_ANSWER;
        return this;
    }

    /** Returns the exit status. */
    public int print(Terminal terminal, Destination destination) throws IOException {
        Path file = destination.file;
        boolean written = file != null && (destination.writesJson() || result != null);
        if (destination.json || destination.writesJson()) {
            values.replaceAll((key, value) -> value instanceof Supplier<?> later ? later.get() : value);
        }
        terminal.onProgress("writing", Double.NaN);
        if (file != null && destination.writesJson()) {
            try (OutputFile output = new OutputFile(file)) {
                Json.print(output.stream(), values);
                output.commit();
            }
        } else if (destination.pipesCsv() && result != null) {
            terminal.endProgress();
            result.writeCsv(terminal.out);
        } else if (file != null && result != null) {
            result.write(file);
        }
        if (destination.json) {
            terminal.endProgress();
            Json.print(terminal.out, values);
        } else {
            String text = lines.stream()
                    .filter(line -> !(written && resultLines.contains(line)))
                    .map(line -> line.get() + "\n")
                    .collect(Collectors.joining());
            terminal.endProgress();
            destination.show(terminal, text);
        }
        if (file != null && !written) {
            terminal.say("there is no result, so " + (destination.pipesCsv() ? "the CSV" : file) + " was not written");
        }
        return status;
    }
}
