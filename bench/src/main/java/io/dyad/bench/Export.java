package io.dyad.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import de.siegmar.fastcsv.writer.CsvWriter;
import io.dyad.io.OutputFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A run's median times as CSV or JSON, with the machine that they were measured on. */
final class Export {
    private static final List<String> KEYS = List.of("case", "contender", "bits", "jdk", "conditions", "nanoseconds");

    private final Path file;
    private final boolean csv;
    private final List<List<Object>> rows = new ArrayList<>();

    /** Refuses a file that cannot be written now, rather than after the measurements. */
    Export(Path file) throws IOException {
        this.file = file;
        String name = file.toString().toLowerCase(Locale.ROOT);
        csv = name.endsWith(".csv");
        if (!csv && !name.endsWith(".json")) {
            throw new IllegalArgumentException(file + " must end in .csv or .json");
        }
        new OutputFile(file).close();
    }

    /** The time is for one matrix. */
    void add(String job, String contender, Jvm jvm, String conditions, double nanos) {
        rows.add(List.of(job, contender, jvm.bits(), jvm.release(), conditions, nanos));
    }

    void write() throws IOException {
        try (OutputFile output = new OutputFile(file)) {
            if (csv) {
                writeCsv(output.stream());
            } else {
                writeJson(output.stream());
            }
            output.commit();
        }
        System.err.println("bench: wrote " + file);
    }

    private void writeCsv(OutputStream out) throws IOException {
        String machine = Machine.describe();
        CsvWriter writer = CsvWriter.builder().build(out);
        writer.writeRecord(Stream.concat(KEYS.stream(), Stream.of("machine")).toList());
        for (List<Object> row : rows) {
            writer.writeRecord(Stream.concat(row.stream().map(Object::toString), Stream.of(machine))
                    .toList());
        }
        writer.flush();
    }

    private void writeJson(OutputStream out) throws IOException {
        JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
        json.writeStartObject();
        json.writeStringField("machine", Machine.describe());
        json.writeArrayFieldStart("results");
        for (List<Object> row : rows) {
            json.writeStartObject();
            for (int k = 0; k < KEYS.size(); k++) {
                json.writeObjectField(KEYS.get(k), row.get(k));
            }
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
        json.flush();
    }
}
