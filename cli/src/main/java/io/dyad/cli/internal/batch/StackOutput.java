package io.dyad.cli.internal.batch;

import com.fasterxml.jackson.core.JsonGenerator;
import io.dyad.Status;
import io.dyad.cli.internal.output.ComplexNumber;
import io.dyad.cli.internal.output.Destination;
import io.dyad.cli.internal.output.Json;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.complex.Complex;
import io.dyad.io.NpyWriter;
import io.dyad.io.OutputFile;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a stack's answers chunk by chunk, for the file, the JSON and the summary. It holds none of them back. Only for JSON does it
 * keep what follows the answers there: the statuses, and a few numbers a member.
 */
final class StackOutput implements Closeable {
    static final int LISTED = 10;

    private final Terminal terminal;
    private final Destination destination;
    private final Grid grid;
    private final Grid entries;
    private final boolean complex;
    private final DoubleFunction<@Nullable Object> inJson;
    private final @Nullable OutputFile file;
    private final @Nullable NpyWriter npy;
    private final Writer csv;
    private final List<JsonGenerator> jsons = new ArrayList<>();
    private final BitSet singular = new BitSet();
    private final BitSet nonFinite = new BitSet();
    private final BitSet ambiguous = new BitSet();
    private final Map<String, List<@Nullable Number>> further = new LinkedHashMap<>();
    private final StringBuilder firstAnswers = new StringBuilder();
    private long seen;

    /**
     * What each member has as its answer.
     *
     * @param key its name in JSON
     * @param complex whether each entry is two doubles
     * @param inJson what JSON has for one of its real entries
     * @param furtherKeys those under which JSON has one more number for each member
     */
    @SuppressWarnings("ArrayRecordComponent") // Only read.
    record Answer(
            String key,
            boolean complex,
            long[] shape,
            DoubleFunction<@Nullable Object> inJson,
            List<String> furtherKeys) {
        Answer(String key, boolean complex, long... shape) {
            this(key, complex, shape, entry -> entry, List.of());
        }
    }

    StackOutput(Terminal terminal, Destination destination, String backend, Grid grid, Answer answer)
            throws IOException {
        this.terminal = terminal;
        this.destination = destination;
        this.grid = grid;
        entries = new Grid(answer.shape);
        complex = answer.complex;
        inJson = answer.inJson;
        answer.furtherKeys.forEach(key -> further.put(key, new ArrayList<>()));
        if ((destination.json || destination.writesJson()) && grid.count() > Integer.MAX_VALUE) {
            throw new IllegalArgumentException(
                    "JSON can list " + Integer.MAX_VALUE + " members, not " + grid.count() + ": use -o X.npy alone");
        }
        csv = new BufferedWriter(new OutputStreamWriter(terminal.out, StandardCharsets.US_ASCII));
        file = destination.file == null || destination.pipesCsv() ? null : new OutputFile(destination.file);
        npy = file == null || destination.writesJson()
                ? null
                : complex
                        ? NpyWriter.complex(file.stream(), grid.shapeWith(answer.shape))
                        : new NpyWriter(file.stream(), grid.shapeWith(answer.shape));
        if (file != null && npy == null) {
            jsons.add(Json.open(file.stream()));
        }
        if (destination.json || destination.pipesCsv()) {
            terminal.endProgress();
        }
        if (destination.json) {
            jsons.add(Json.open(terminal.out));
        }
        for (JsonGenerator json : jsons) {
            json.writeStartObject();
            json.writeStringField("backend", backend);
            json.writeFieldName(answer.key);
            if (grid.count() == 0) {
                grid.write(json, none -> {});
            }
        }
    }

    boolean writesJson() {
        return !jsons.isEmpty();
    }

    /** Takes the next member's number under a further key of the JSON. */
    void add(String key, @Nullable Number value) {
        Objects.requireNonNull(further.get(key)).add(value);
    }

    /** Takes the next members' answers, one after another. A member with no answer has NaN. */
    void accept(double[] answers, Status[] statuses, BitSet doubts) throws IOException {
        int size = (int) entries.count();
        long first = seen;
        seen += statuses.length;
        if (npy != null) {
            npy.write(answers, answers.length);
        }
        // A failed member keeps its line, so that the others keep their places.
        for (int k = 0; k < statuses.length && destination.pipesCsv(); k++) {
            csv.append(IntStream.range(k * size, (k + 1) * size)
                    .mapToObj(at -> complex ? pair(answers, at).toString() : Double.toString(answers[at]))
                    .collect(Collectors.joining(",", "", "\n")));
        }
        for (int k = 0; k < statuses.length && first + k < LISTED; k++) {
            int at = k * size;
            firstAnswers.append("  " + grid.name(first + k) + ": "
                    + (statuses[k] != Status.OK
                                    && (size == 0
                                            || Double.isNaN(entry(answers, at).doubleValue()))
                            ? statuses[k].label()
                            : Arrays.stream(Plain.shown(size, Plain.MAX_COLUMNS))
                                    .mapToObj(i -> i < 0 ? "..." : Plain.number(entry(answers, at + i)))
                                    .collect(Collectors.joining(" ")))
                    + "\n");
        }
        for (int k = 0; k < statuses.length && writesJson(); k++) {
            singular.set((int) first + k, statuses[k] == Status.SINGULAR);
            nonFinite.set((int) first + k, statuses[k] == Status.NON_FINITE);
            ambiguous.set((int) first + k, doubts.get(k));
        }
        for (JsonGenerator json : jsons) {
            grid.write(
                    json,
                    first,
                    seen,
                    member -> entries.write(json, place -> {
                        int at = (int) ((member - first) * size + place);
                        Json.write(json, complex ? entry(answers, at) : inJson.apply(answers[at]));
                    }));
        }
    }

    private Number entry(double[] answers, int at) {
        return complex ? new ComplexNumber(pair(answers, at)) : Double.valueOf(answers[at]);
    }

    private static Complex pair(double[] answers, int at) {
        return new Complex(answers[2 * at], answers[2 * at + 1]);
    }

    /** Puts the file in place, and prints the summary under its title. */
    void finish(String title) throws IOException {
        for (JsonGenerator json : jsons) {
            for (Map.Entry<String, List<@Nullable Number>> key : further.entrySet()) {
                json.writeFieldName(key.getKey());
                grid.write(json, member -> Json.write(json, key.getValue().get((int) member)));
            }
            json.writeFieldName("status");
            grid.write(json, member -> json.writeString(status((int) member).label()));
            json.writeFieldName("ambiguousMembers");
            Json.write(json, ambiguous.stream().toArray());
            json.writeEndObject();
            json.writeRaw('\n');
            json.close();
        }
        csv.flush();
        if (npy != null) {
            npy.finish();
        }
        if (file != null) {
            file.commit();
        }
        terminal.endProgress();
        if (!destination.json) {
            String answers = firstAnswers + (seen > LISTED ? "  " + Plain.CUT_SHORT + "\n" : "");
            destination.show(terminal, title + "\n" + (destination.file != null ? "" : answers));
        }
    }

    private Status status(int member) {
        return singular.get(member) ? Status.SINGULAR : nonFinite.get(member) ? Status.NON_FINITE : Status.OK;
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
