package io.dyad.io.internal.matlab;

import io.dyad.Matrix;
import io.dyad.io.internal.source.DoubleEntries;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.source.Variables;
import io.dyad.io.internal.text.Grid;
import io.dyad.io.internal.text.Row;
import io.dyad.io.internal.text.Scatter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** What Octave's {@code save} writes unless told otherwise: each variable under comments that give its name, type and size. */
public final class OctaveText implements Format {
    private static final Pattern START = Pattern.compile(
            "(?m)^[#%] name: \\S++\\h*+\\R[#%] type: "
                    + "(global )?((float |bool |complex |sparse |diagonal |permutation |u?int\\d++ )*+(matrix|scalar|bool|complex)\\b|\\w*(range|string|cell|struct|_index|_matrix)\\b|function handle|class|object)");

    @Override
    public boolean recognises(Input input) throws IOException {
        return START.matcher(input.leadingComments()).find();
    }

    @Override
    public boolean namesItsMatrices() {
        return true;
    }

    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        Variables variables = new Variables(input);
        OctaveLines lines = new OctaveLines(input);
        List<T> read = new ArrayList<>();
        long parts = 0;
        for (OctaveVariable variable; (variable = lines.nextVariable()) != null; ) {
            if (parts > 0) {
                parts += variable.parts() - 1;
            } else if (!variable.isRealMatrix()) {
                variables.addOther(variable.name(), variable.description());
                parts = variable.parts();
            } else {
                if (variables.wants(variable.name()) && read.isEmpty()) {
                    read.add(read(variable, lines, entries));
                }
                variables.addMatrix(variable.name(), variable.size());
            }
        }
        variables.choose();
        return read.get(0);
    }

    private static <T> T read(OctaveVariable variable, OctaveLines lines, Entries<T> entries) throws IOException {
        String type = variable.type();
        if (type.startsWith("float")) {
            entries.storedWith(Math.ulp(1f));
        }
        if (type.endsWith("range")) {
            return readRange(variable, lines, entries);
        }
        boolean listed = type.matches(".*(sparse|diagonal|permutation).*")
                || variable.keys().containsKey("ndims");
        if (listed) {
            return readListed(variable, lines, entries);
        }
        Grid<T> grid = new Grid<>(variable.origin(), entries, Numeral.plain());
        for (Row row; (row = lines.nextRow()) != null; ) {
            grid.add(row);
        }
        return grid.finish(variable.rows(), variable.columns());
    }

    /** The types that have one entry on each line. */
    private static <T> T readListed(OctaveVariable variable, OctaveLines lines, Entries<T> entries) throws IOException {
        Origin origin = variable.origin();
        String type = variable.type();
        Scatter<T> matrix = new Scatter<>(origin, variable.line(), variable.rows(), variable.columns(), entries);
        boolean sparse = type.contains("sparse");
        boolean permutation = type.contains("permutation");
        boolean diagonal = permutation || type.contains("diagonal");
        long promised = sparse
                ? variable.count("nnz")
                : diagonal ? Math.min(matrix.rows, matrix.columns) : (long) matrix.rows * matrix.columns;
        int k = 0;
        for (Row row; (row = lines.nextRow()) != null; k++) {
            if (k == promised || (!sparse && row.count > 1)) {
                throw origin.error(row.line, row.count, "there are more entries than the sizes promise");
            }
            if (sparse) {
                matrix.add(row, 1);
            } else if (permutation) {
                int other = Scatter.index(origin, row, 0, 1, matrix.rows, "position");
                boolean byColumn = "c".equals(variable.keys().get("orient"));
                matrix.put(byColumn ? other : k, byColumn ? k : other, 1);
            } else {
                matrix.add(diagonal ? k : k % matrix.rows, diagonal ? k : k / matrix.rows, row, 0);
            }
        }
        return matrix.finish(variable.line(), k, promised);
    }

    /** As Octave has it: a limit that is missed by rounding alone is reached, and never passed. */
    private static <T> T readRange(OctaveVariable variable, OctaveLines lines, Entries<T> entries) throws IOException {
        Grid<Matrix> grid = new Grid<>(variable.origin(), new DoubleEntries(), Numeral.plain());
        for (Row row; (row = lines.nextRow()) != null; ) {
            grid.add(row);
        }
        double[] given = grid.finish(1, 3).toRowMajor();
        double base = given[0];
        double limit = given[1];
        double step = given[2];
        double slack = 3 * Math.ulp(1.0) * Math.max(Math.abs(base), Math.abs(limit));
        long count =
                step == 0 ? 0 : (long) Math.max(0, Math.floor((limit - base + Math.copySign(slack, step)) / step) + 1);
        Scatter<T> matrix = new Scatter<>(variable.origin(), variable.line(), 1, count, entries);
        for (int k = 0; k < matrix.columns; k++) {
            matrix.put(0, k, step > 0 ? Math.min(limit, base + k * step) : Math.max(limit, base + k * step));
        }
        return matrix.finish(variable.line(), count, count);
    }
}
