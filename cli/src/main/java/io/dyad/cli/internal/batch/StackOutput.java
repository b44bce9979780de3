package io.dyad.cli.internal.batch;

import com.fasterxml.jackson.core.JsonGenerator;
import io.dyad.BatchSolution;
import io.dyad.Matrix;
import io.dyad.Status;
import io.dyad.cli.internal.output.Destination;
import io.dyad.cli.internal.output.Exit;
import io.dyad.cli.internal.output.Json;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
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
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes a batch's answers chunk by chunk, for the file, the JSON and the summary. It holds none of them back. */
final class BatchOutput implements Closeable {
    private static final int LISTED = 10;

    private final Terminal terminal;
    private final Destination destination;
    private final boolean manySides;
    private final @Nullable OutputFile file;
    private final @Nullable NpyWriter npy;
    private final Writer csv;
    private final List<JsonGenerator> jsons = new ArrayList<>();

    /** The failures by member, kept for JSON alone, where the statuses follow the answers. */
    private final BitSet singular = new BitSet();

    private final BitSet nonFinite = new BitSet();

    private final long[] counts = new long[Status.values().length];
    private final Map<Status, List<Long>> firstFailures = new EnumMap<>(Status.class);
    private final List<String> firstAnswers = new ArrayList<>();

    /** The members in doubt: all for JSON, and otherwise the first few. */
    private final List<Long> ambiguous = new ArrayList<>();

    private long doubts;
    private long seen;

    BatchOutput(Terminal terminal, Destination destination, String backend, long[] shape) throws IOException {
        this.terminal = terminal;
        this.destination = destination;
        if ((destination.json || destination.writesJson()) && shape[0] > Integer.MAX_VALUE) {
            throw new IllegalArgumentException(
                    "JSON can list " + Integer.MAX_VALUE + " members, not " + shape[0] + ": use -o X.npy alone");
        }
        csv = new BufferedWriter(new OutputStreamWriter(terminal.out, StandardCharsets.US_ASCII));
        manySides = shape.length == 3;
        file = destination.file == null || destination.pipesCsv() ? null : new OutputFile(destination.file);
        npy = file == null || destination.writesJson() ? null : new NpyWriter(file.stream(), shape);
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
            json.writeArrayFieldStart("x");
        }
    }

    @SuppressWarnings("EnumOrdinal") // A map lookup for each of millions of members would show in the time.
    void accept(BatchSolution solved) throws IOException {
        if (npy != null) {
            double[] x = solved.toRowMajor();
            npy.write(x, x.length);
        }
        for (int member = 0; member < solved.count(); member++, seen++) {
            Status status = solved.status(member);
            if (solved.ambiguous(member) && (doubts++ < LISTED || !jsons.isEmpty())) {
                ambiguous.add(seen);
            }
            if (counts[status.ordinal()]++ < LISTED && status != Status.OK) {
                firstFailures
                        .computeIfAbsent(status, unseen -> new ArrayList<>())
                        .add(seen);
            }
            if (destination.pipesCsv()) {
                // A failed member keeps its line, so that the others keep their places.
                csv.append(Arrays.stream(solved.solution(member).toRowMajor())
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(",", "", "\n")));
            }
            if (seen < LISTED) {
                double[] values = solved.solution(member).toRowMajor();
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
                write(jsons.get(k), solved.solution(member));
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
            json.writeFieldName("ambiguousMembers");
            Json.write(json, ambiguous);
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
            String answers = destination.file != null
                    ? ""
                    : firstAnswers.stream().map(line -> line + "\n").collect(Collectors.joining())
                            + (seen > LISTED ? "  " + Plain.CUT_SHORT + "\n" : "");
            destination.show(
                    terminal, "Solved " + counts[Status.OK.ordinal()] + " of " + seen + " systems.\n" + answers);
        }
        firstFailures.forEach(
                (status, members) -> terminal.say(list(counts[status.ordinal()], status.label(), members)));
        if (doubts > 0) {
            terminal.say(
                    list(doubts, "of the singular ambiguous", ambiguous)
                            + ". What would make them regular is as small as rounding: 'dyad solve' on one says why, and --rtol 0 takes it for data");
        }
        return firstFailures.isEmpty() ? Exit.DONE : Exit.NO_ANSWER;
    }

    private static String list(long count, String kind, List<Long> members) {
        return count + " " + kind + ", counted from 1: "
                + members.stream()
                        .limit(LISTED)
                        .map(member -> Long.toString(member + 1))
                        .collect(Collectors.joining(", "))
                + (count > LISTED ? ", ..." : "");
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
