package io.dyad.io.internal.table;

import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.text.Cells;
import io.dyad.io.internal.text.Rows;
import java.io.IOException;

/** CSV and its kin, which is what any text is taken for in the end. */
public final class DelimitedText implements Format {
    @Override
    public boolean recognises(Input input) {
        return true;
    }

    @Override
    public boolean namesItsColumns() {
        return true;
    }

    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        boolean numbersOnly = input.choices.columns() == null;
        Dialect dialect = numbersOnly ? Dialect.of(input) : FrameDialect.of(input);
        Cells<T> cells = new Cells<>(input.origin, entries, input.choices.numeral());
        Rows rows = numbersOnly
                ? new Rows(
                        input.origin,
                        input.text(),
                        dialect.delimiter(),
                        '#',
                        new MarkedLines(input, dialect.delimiter()))
                : Rows.withoutComments(input.origin, input.text(), dialect.delimiter());
        T matrix = TableParser.parse(
                input,
                rows,
                cells,
                new TableStyle(input.choices.header(), input.choices.labels(), dialect.delimiter()));
        if (!dialect.doubt().isEmpty()) {
            input.origin.note(dialect.doubt());
        }
        input.metDecimalCommas |= cells.hasDecimalCommas();
        return matrix;
    }
}
