package io.dyad.io.internal;

import io.dyad.io.TableColumns;
import io.dyad.io.internal.display.BracketedRows;
import io.dyad.io.internal.display.FrameDisplay;
import io.dyad.io.internal.display.JuliaDisplay;
import io.dyad.io.internal.display.MatlabDisplay;
import io.dyad.io.internal.display.RVectorDisplay;
import io.dyad.io.internal.display.SparseDisplay;
import io.dyad.io.internal.json.JsonObject;
import io.dyad.io.internal.literal.Literal;
import io.dyad.io.internal.market.MatrixMarket;
import io.dyad.io.internal.markup.Latex;
import io.dyad.io.internal.markup.RuledTable;
import io.dyad.io.internal.matlab.MatFile;
import io.dyad.io.internal.matlab.OctaveText;
import io.dyad.io.internal.numpy.Npy;
import io.dyad.io.internal.numpy.Npz;
import io.dyad.io.internal.sized.SizedText;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.table.DelimitedText;
import io.dyad.io.internal.table.NumberedColumns;
import io.dyad.io.internal.table.SemicolonRows;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;

/** Every format that is read. */
public final class Formats {
    private Formats() {}

    public static <T> T read(Input input, Entries<T> entries) throws IOException {
        if (isBareNumbers(input)) {
            return new DelimitedText().read(input, entries);
        }
        Function<TableColumns, int[]> choice = input.choices.columns();
        for (Format format : Known.ALL) {
            // Printed data frames, and lines with semicolons, are tables to those who choose columns.
            boolean passedOver = choice != null && (format instanceof FrameDisplay || format instanceof SemicolonRows);
            if (!passedOver && format.recognises(input)) {
                if (input.choices.variable() != null && !format.namesItsMatrices()) {
                    throw input.origin.error("this kind of file has no names for its matrices, so there is none named "
                            + Origin.quote(input.choices.variable()));
                }
                T matrix = format.read(input, entries);
                return choice == null || format.namesItsColumns()
                        ? matrix
                        : entries.select(matrix, count -> choice.apply(new NumberedColumns(count)));
            }
        }
        throw new AssertionError("the last format takes any text");
    }

    /** The commonest file, and one for which loading the other formats can take longer than reading. */
    private static boolean isBareNumbers(Input input) throws IOException {
        if (!input.startsLikeANumber()
                || input.choices.variable() != null
                || input.hasExtension(".mtx")
                || input.hasExtension(".npy")) {
            return false;
        }
        for (char c : input.sample().toCharArray()) {
            if ((c < '0' || c > '9') && ".,-+eE \t\r\n".indexOf(c) < 0) {
                return false;
            }
        }
        return true;
    }

    private static final class Known {
        /** The first that recognises a file reads it. Those that take bytes come before those that take text. */
        static final List<Format> ALL = List.of(
                new Npy(),
                new Npz(),
                new MatFile(),
                new Unreadable(),
                new MatrixMarket(),
                new JsonObject(),
                new OctaveText(),
                new SizedText(),
                new Latex(),
                new RuledTable(),
                new SparseDisplay(),
                new MatlabDisplay(),
                new JuliaDisplay(),
                new RVectorDisplay(),
                new FrameDisplay(),
                new BracketedRows(),
                new Literal(),
                new SemicolonRows(),
                new DelimitedText());
    }
}
