package io.dyad.io.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.source.Variables;
import io.dyad.io.internal.text.Grid;
import io.dyad.io.internal.text.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Goes through a JSON object once, and keeps the one matrix that is wanted. */
final class JsonKeys<T> {
    /** In the command's output these list vectors, which are the columns of the matrix. */
    private static final Set<String> VECTOR_LISTS = Set.of("basis", "nullSpace");

    private final Origin origin;
    private final JsonParser json;
    private final Entries<T> entries;
    private final Variables variables;
    private final boolean named;
    private final Row row = new Row();
    private final List<T> read = new ArrayList<>();

    /** Whether the object is the command's output, where "backend" comes before any matrix, even once keys are sorted. */
    private boolean own;

    private @Nullable String withPairs;

    JsonKeys(Input input, JsonParser json, Entries<T> entries) {
        origin = input.origin;
        this.json = json;
        this.entries = entries;
        variables = new Variables(input);
        named = input.choices.variable() != null;
    }

    T read() throws IOException {
        json.nextToken();
        boolean solved = false;
        // A stack's pairs may be rows of its members.
        boolean stack = false;
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String key = json.currentName();
            own |= key.equals("backend");
            stack |= key.equals("status");
            if (json.nextToken() != JsonToken.START_ARRAY) {
                if (own && !named && key.equals("solutions") && json.getText().equals("none")) {
                    throw origin.error("the system in this file has no solution");
                }
                json.skipChildren();
            } else if (solved && key.equals("nullSpace")) {
                origin.note(
                        "'x' was read, which is one solution of many; @nullSpace after the file's name reads the others' directions");
                json.skipChildren();
            } else if (own && !named && key.equals("standardErrors")) {
                json.skipChildren();
            } else {
                takeList(key);
                solved |= own && !named && key.equals("x");
            }
        }
        if (json.nextToken() != null) {
            throw origin.error(line(), 0, "more follows the JSON object; a file holds one");
        }
        if (stack && withPairs != null) {
            throw tooDeep(withPairs);
        }
        variables.choose();
        return read.get(0);
    }

    /** Lists of indexes and the like stand beside most results, so a flat list counts only when it is named. */
    private void takeList(String key) throws IOException {
        JsonToken first = json.nextToken();
        boolean wanted = variables.wants(key) && read.isEmpty();
        if (first == JsonToken.START_ARRAY || (first == JsonToken.END_ARRAY && own && key.equals("basis"))) {
            takeRows(key, wanted);
        } else if (wanted && (named || (own && key.equals("coefficients")))) {
            takeFlat(key);
        } else {
            for (; json.currentToken() != JsonToken.END_ARRAY; json.nextToken()) {
                json.skipChildren();
            }
        }
    }

    private void takeRows(String key, boolean wanted) throws IOException {
        Grid<T> grid = new Grid<>(origin, entries, Numeral.plain());
        int rows = 0;
        int width = 0;
        for (; json.currentToken() != JsonToken.END_ARRAY; json.nextToken(), rows++) {
            if (json.currentToken() != JsonToken.START_ARRAY) {
                throw origin.error(
                        line(),
                        0,
                        "item " + (rows + 1) + " of " + Origin.quote(key) + " is not a list, as the first is");
            }
            row.clear(0);
            for (width = 0; json.nextToken() != JsonToken.END_ARRAY; width++) {
                if (wanted && json.currentToken().isStructStart()) {
                    addCell(pair(key));
                    continue;
                }
                if (wanted && json.currentToken() == JsonToken.VALUE_NULL) {
                    throw origin.error(
                            line(),
                            0,
                            "row " + (rows + 1) + ", column " + (width + 1) + " of " + Origin.quote(key)
                                    + " is null, not a finite number");
                }
                if (wanted) {
                    addCell(json.getText());
                }
                json.skipChildren();
            }
            if (wanted) {
                row.line = line();
                grid.add(row);
            }
        }
        boolean transposed = own && VECTOR_LISTS.contains(key);
        if (wanted) {
            read.add(transposed ? entries.finish(width, rows, false) : grid.finish());
        }
        variables.addMatrix(key, transposed ? width + "x" + rows : rows + "x" + width);
    }

    /** The command writes a complex number as [re, im]. */
    private String pair(String key) throws IOException {
        withPairs = key;
        if (own
                && json.currentToken() == JsonToken.START_ARRAY
                && json.nextToken().isNumeric()) {
            String real = json.getText();
            if (json.nextToken().isNumeric()) {
                String imaginary = json.getText();
                if (json.nextToken() == JsonToken.END_ARRAY) {
                    return real + (imaginary.startsWith("-") ? "" : "+") + imaginary + "j";
                }
            }
        }
        throw tooDeep(key);
    }

    private MatrixFormatException tooDeep(String key) {
        return origin.error(line(), 0, Origin.quote(key) + " has more than two dimensions");
    }

    private void takeFlat(String key) throws IOException {
        List<String> numbers = new ArrayList<>();
        for (; json.currentToken() != JsonToken.END_ARRAY; json.nextToken()) {
            numbers.add(json.getText());
            json.skipChildren();
        }
        if (own && key.equals("coefficients")) {
            origin.note("the coefficients were put in a row with the highest power first, as hurwitz takes them");
            Collections.reverse(numbers);
        }
        Grid<T> grid = new Grid<>(origin, entries, Numeral.plain());
        row.clear(line());
        for (String number : numbers) {
            addCell(number);
        }
        grid.add(row);
        read.add(grid.finish());
        variables.addMatrix(key, "1x" + numbers.size());
    }

    private void addCell(String text) throws MatrixFormatException {
        if (!row.add(text.toCharArray(), 0, text.length(), false)) {
            throw origin.error(line(), 0, "the row is past the limit of " + Row.MAX_LENGTH + " characters");
        }
    }

    private long line() {
        return json.currentTokenLocation().getLineNr();
    }
}
