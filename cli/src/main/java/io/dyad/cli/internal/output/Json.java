package io.dyad.cli.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** JSON output: a matrix is a list of rows, a non-finite number is null, a complex one is [re, im], and an exact one is a string. */
public final class Json {
    private Json() {}

    public static JsonGenerator open(OutputStream out) throws IOException {
        // After a failure the output must stay unfinished, so that no reader takes it for whole.
        return JsonFactory.builder()
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
                .build()
                .createGenerator(out);
    }

    public static void print(OutputStream out, Map<String, @Nullable Object> object) throws IOException {
        try (JsonGenerator json = open(out)) {
            write(json, object);
            json.writeRaw('\n');
        }
    }

    public static void write(JsonGenerator json, double value) throws IOException {
        if (Double.isFinite(value)) {
            json.writeNumber(value);
        } else {
            json.writeNull();
        }
    }

    public static void write(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value instanceof Double number) {
            write(json, number.doubleValue());
        } else if (value instanceof ComplexNumber complex) {
            json.writeStartArray();
            write(json, complex.re);
            write(json, complex.im);
            json.writeEndArray();
        } else if (value instanceof BigFraction fraction) {
            json.writeString(Plain.number(fraction));
        } else if (value instanceof int[] indexes) {
            json.writeArray(indexes, 0, indexes.length);
        } else if (value instanceof Table table) {
            json.writeStartArray();
            for (int i = 0; i < table.rows(); i++) {
                json.writeStartArray();
                for (int j = 0; j < table.columns(); j++) {
                    write(json, table.get(i, j));
                }
                json.writeEndArray();
            }
            json.writeEndArray();
        } else if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object item : list) {
                write(json, item);
            }
            json.writeEndArray();
        } else if (value instanceof Map<?, ?> map) {
            json.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                json.writeFieldName(String.valueOf(entry.getKey()));
                write(json, entry.getValue());
            }
            json.writeEndObject();
        } else {
            json.writeObject(value);
        }
    }
}
