package io.dyad.io.internal.table;

import io.dyad.io.TableColumns;
import java.util.List;
import java.util.stream.IntStream;

/** The columns of a bare matrix. */
public record NumberedColumns(int count) implements TableColumns {
    static String name(int column) {
        return "column " + (column + 1);
    }

    @Override
    public List<String> names() {
        return IntStream.range(0, count).mapToObj(NumberedColumns::name).toList();
    }

    @Override
    public boolean isNumeric(int column) {
        return true;
    }

    @Override
    public long line(int row) {
        return 0;
    }
}
