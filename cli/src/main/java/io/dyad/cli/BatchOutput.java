package io.dyad.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.dyad.Batch;
import io.dyad.Matrix;
import io.dyad.Status;
import io.dyad.io.NpyWriter;
import io.dyad.io.OutputFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes a batch's answers chunk by chunk, for the file, the JSON and the summary. It holds none of them back. */
final class BatchOutput implements Closeable {
    private static final int LISTED = 10;

    private final Terminal terminal;
    private final CommonOptions options;
    private final boolean manySides;
    private final @Nullable OutputFile file;
    private final @Nullable NpyWriter npy;
    private final List<JsonGenerator> jsons = new ArrayList<>();

    /** The failures by member, kept for JSON alone, where the statuses follow the answers. */
    private final BitSet singular = new BitSet();

    private final BitSet nonFinite = new BitSet();

    private final long[] counts = new long[Status.values().length];
    private final Map<Status, List<Long>> firstFailures = new EnumMap<>(Status.class);
    private final List<String> firstAnswers = new ArrayList<>();
    private long seen;

    BatchOutput(Terminal terminal, CommonOptions options, String backend, long[] shape) throws IOException {
        this.terminal = terminal;
        this.options = options;
        if ((options.json || options.writesJson()) && shape[0] > Integer.MAX_VALUE) {
            throw new IllegalArgumentException(
                    "JSON can list " + Integer.MAX_VALUE + " members, not " + shape[0] + ": use -o X.npy alone");
        }
        manySides = shape.length == 3;
        file = options.output == null ? null : new OutputFile(options.output);
        npy = file == null || options.writesJson() ? null : new NpyWriter(file.stream(), shape);
        if (file != null && npy == null) {
            jsons.add(Json.open(file.stream()));
        }
        if (options.json) {
            terminal.endProgress();
            jsons.add(Json.open(terminal.out));
        }
        for (JsonGenerator json : jsons) {
            json.writeStartObject();
            json.writeStringField("backend", backend);
            json.writeArrayFieldStart("x");
        }
    }

    @SuppressWarnings("EnumOrdinal") // A map lookup for each of millions of members would show in the time.
    void accept(Batch x, Status[] statuses) throws IOException {
        if (npy != null) {
            npy.write(x.data(), x.data().length);
        }
        for (int member = 0; member < x.count(); member++, seen++) {
            Status status = statuses[member];
            if (counts[status.ordinal()]++ < LISTED && status != Status.OK) {
                firstFailures
                        .computeIfAbsent(status, unseen -> new ArrayList<>())
                        .add(seen + 1);
            }
            if (seen < LISTED) {
                double[] values = x.get(member).toRowMajor();
                firstAnswers.add("  " + (seen + 1) + ": "
                        + (status != Status.OK
                                ? status.label()
                                : Arrays.stream(Plain.shown(values.length, Plain.MAX_COLUMNS))
                                        .mapToObj(i -> i < 0 ? "..." : Plain.number(values[i]))
                                        .collect(Collectors.joining(" "))));
            }
            for (int k = 0; k < jsons.size(); k++) {
                singular.set((int) seen, status == Status.SINGULAR);
                nonFinite.set((int) seen, status == Status.NON_FINITE);
                write(jsons.get(k), x.get(member));
            }
        }
    }

    private void write(JsonGenerator json, Matrix x) throws IOException {
        if (manySides) {
            Json.write(json, Table.of(x));
            return;
        }
        json.writeStartArray();
        for (int i = 0; i < x.rows(); i++) {
            Json.write(json, x.get(i, 0));
        }
        json.writeEndArray();
    }

    /** Puts the file in place, prints the summary, and returns the exit status. */
    @SuppressWarnings("EnumOrdinal")
    int finish() throws IOException {
        for (JsonGenerator json : jsons) {
            json.writeEndArray();
            json.writeArrayFieldStart("status");
            for (int member = 0; member < seen; member++) {
                json.writeString(
                        (singular.get(member) ? Status.SINGULAR : nonFinite.get(member) ? Status.NON_FINITE : Status.OK)
                                .label());
            }
            json.writeEndArray();
            json.writeEndObject();
            json.writeRaw('\n');
            json.close();
        }
        if (npy != null) {
            npy.finish();
        }
        if (file != null) {
            file.commit();
        }
        terminal.endProgress();
        if (!options.json) {
            String answers = file != null
                    ? ""
                    : firstAnswers.stream().map(line -> line + "\n").collect(Collectors.joining())
                            + (seen > LISTED ? "  " + Plain.CUT_SHORT + "\n" : "");
            terminal.out.write(("Solved " + counts[Status.OK.ordinal()] + " of " + seen + " systems.\n" + answers)
                    .getBytes(Terminal.charset()));
        }
        firstFailures.forEach((status, members) -> {
            long count = counts[status.ordinal()];
            terminal.say(count + " " + status.label() + ", counted from 1: "
                    + members.stream().map(String::valueOf).collect(Collectors.joining(", "))
                    + (count > LISTED ? ", ..." : ""));
        });
        return firstFailures.isEmpty() ? Main.DONE : Main.NO_ANSWER;
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
