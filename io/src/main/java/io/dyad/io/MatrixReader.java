package io.dyad.io;

import io.dyad.Matrix;
import io.dyad.complex.ComplexMatrix;
import io.dyad.io.internal.Formats;
import io.dyad.io.internal.source.Choices;
import io.dyad.io.internal.source.ComplexEntries;
import io.dyad.io.internal.source.DoubleEntries;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.FractionEntries;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a matrix from CSV, Matrix Market, the files of NumPy, MATLAB and Octave, JSON, or a pasted literal or display, gzipped or
 * not. The format comes from the content. A broken file throws {@link MatrixFormatException}. One that could mean two things throws
 * too, or is read the likelier way and reported to {@link #notes}.
 *
 * <p>Use one reader for files that belong together: once it has met decimal commas, it takes a later line such as
 * {@code 1,5} for one number rather than two. Not thread-safe.
 */
public final class MatrixReader {
    private Consumer<String> notes = note -> {};
    private char decimalMark = Numeral.NO_MARK;
    private @Nullable Character delimiter;
    private @Nullable Boolean header;
    private @Nullable Boolean labels;
    private @Nullable String variable;
    private @Nullable Function<TableColumns, int[]> columns;
    private boolean metDecimalCommas;
    private double epsilon = Math.ulp(1.0);

    /** A reader that judges each file by its looks. */
    public MatrixReader() {}

    /** Reports what was skipped, and each guess that could change a number. */
    public MatrixReader notes(Consumer<String> notes) {
        this.notes = Objects.requireNonNull(notes, "notes");
        return this;
    }

    /** Fixes the decimal mark of delimited text, '.' or ','. The other may then separate thousands. */
    public MatrixReader decimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new IllegalArgumentException("the decimal mark is '" + mark + "': it must be '.' or ','");
        }
        decimalMark = mark;
        return this;
    }

    /**
     * Fixes the delimiter of delimited text: ',', ';', '|', a tab, or a space for any run of blanks. One that the text lacks
     * makes each line one number.
     */
    public MatrixReader delimiter(char delimiter) {
        if (",;|\t ".indexOf(delimiter) < 0) {
            throw new IllegalArgumentException(
                    "the delimiter is '" + delimiter + "': it must be ',', ';', '|', a tab or a space");
        }
        this.delimiter = delimiter;
        return this;
    }

    /** Says that delimited text has a header, even one of numbers; or that it has no header or title at all. */
    public MatrixReader header(boolean present) {
        header = present;
        return this;
    }

    /** Says whether the first column of delimited text is row labels. */
    public MatrixReader labels(boolean present) {
        labels = present;
        return this;
    }

    /** Names the matrix to read from the files that follow, which must name theirs. With null, a file must hold just one. */
    public MatrixReader variable(@Nullable String name) {
        variable = name;
        return this;
    }

    /**
     * Reads from the files that follow only the columns that a function picks, counted from 0 and in its order. In delimited text and
     * in Markdown the others may hold anything. With null, all columns are read.
     */
    public MatrixReader columns(@Nullable Function<TableColumns, int[]> choice) {
        columns = choice;
        return this;
    }

    /** Reads a file into doubles, each the nearest to what is written. Complex numbers are for {@link #readComplex(Path)}. */
    public Matrix read(Path file) throws IOException {
        DoubleEntries entries = new DoubleEntries();
        Matrix matrix = read(file, entries);
        epsilon = entries.epsilon();
        return matrix;
    }

    /** Reads a stream to its end, and leaves it open. The name is for messages. */
    public Matrix read(InputStream bytes, String name) throws IOException {
        DoubleEntries entries = new DoubleEntries();
        Matrix matrix = read(origin(name), bytes, null, entries);
        epsilon = entries.epsilon();
        return matrix;
    }

    /** Reads a file of complex numbers, or of real ones. Text may have cells such as {@code 1+2i}, {@code -i} and {@code (1+2j)}. */
    public ComplexMatrix readComplex(Path file) throws IOException {
        ComplexEntries entries = new ComplexEntries();
        ComplexMatrix matrix = read(file, entries);
        epsilon = entries.epsilon();
        return matrix;
    }

    /** The same from a stream, which is left open. */
    public ComplexMatrix readComplex(InputStream bytes, String name) throws IOException {
        ComplexEntries entries = new ComplexEntries();
        ComplexMatrix matrix = read(origin(name), bytes, null, entries);
        epsilon = entries.epsilon();
        return matrix;
    }

    /**
     * The relative spacing of the numbers in the last file that was read into doubles: 2⁻²³ or 2⁻¹⁰ if it says that they are in single
     * or half precision, and otherwise 2⁻⁵². A rank's tolerance should be some times that.
     */
    public double epsilon() {
        return epsilon;
    }

    /** Reads a file without rounding: text as it is written, so 0.1 is 1/10, and each double at its exact value. */
    public FractionTable readExact(Path file) throws IOException {
        return read(file, new FractionEntries());
    }

    /** Reads a stream without rounding, and leaves it open. */
    public FractionTable readExact(InputStream bytes, String name) throws IOException {
        return read(origin(name), bytes, null, new FractionEntries());
    }

    private <T> T read(Path file, Entries<T> entries) throws IOException {
        Origin origin = origin(file.toString());
        if (Files.isDirectory(file)) {
            throw origin.error("this is a folder, not a file");
        }
        try (InputStream bytes = Files.newInputStream(file)) {
            return read(origin, bytes, Files.isRegularFile(file) ? file : null, entries);
        }
    }

    private Origin origin(String name) {
        return new Origin(name, notes, MatrixFormatException::new);
    }

    private <T> T read(Origin origin, InputStream raw, @Nullable Path file, Entries<T> entries) throws IOException {
        Choices choices =
                new Choices(decimalMark, delimiter, header, labels, variable, columns, entries.imaginary() != null);
        Input input = new Input(origin, choices, raw, file);
        if (!input.startsWith("\u001F\u008B")) {
            return read(input, entries);
        }
        InputStream unclosed = new FilterInputStream(input.bytes()) {
            /** Makes the inflater look for a further member, where a pipe would claim to have nothing yet. */
            @Override
            public int available() {
                return 1;
            }

            @Override
            public void close() {}
        };
        try (InputStream inflated = new GZIPInputStream(unclosed, 1 << 16)) {
            return read(new Input(origin, choices, inflated, null), entries);
        } catch (ZipException | EOFException e) {
            throw origin.error("the gzip data is damaged or truncated");
        }
    }

    private <T> T read(Input input, Entries<T> entries) throws IOException {
        input.metDecimalCommas = metDecimalCommas;
        try {
            T matrix = Formats.read(input, entries);
            metDecimalCommas = input.metDecimalCommas;
            return matrix;
        } catch (MatrixFormatException e) {
            throw input.explained(e);
        } catch (OutOfMemoryError e) {
            // Sizes are checked where a file states them. This is for the rest, and all that it took is garbage now.
            entries.discard();
            throw input.origin.outOfMemory();
        }
    }
}
