package io.dyad.io;

import io.dyad.Matrix;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a matrix from Matrix Market, delimited text, a bracket literal or {@code .npy}, gzipped or not. The format
 * comes from the content. A file that is broken or could mean two things throws {@link MatrixFormatException}.
 *
 * <p>Use one reader for files that belong together: once it has met decimal commas, it takes a later line such as
 * {@code 1,5} for one number rather than two. Not thread-safe.
 */
public final class MatrixReader {
    private static final int SAMPLE = 1 << 16;

    private Consumer<String> notes = note -> {};
    private char decimalMark = Numeral.NO_MARK;
    private @Nullable Boolean header;
    private @Nullable Boolean labels;
    private boolean metDecimalCommas;

    /** A reader that judges each file by its looks. */
    public MatrixReader() {}

    /** Reports what was taken for a title, a header or labels. */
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

    /** Reads a file into doubles, each the nearest to what is written. */
    public Matrix read(Path file) throws IOException {
        return read(file, new DoubleEntries());
    }

    /** Reads a stream to its end, and leaves it open. The name is for messages. */
    public Matrix read(InputStream bytes, String name) throws IOException {
        return read(new Origin(name, notes), bytes, -1, new DoubleEntries());
    }

    /** Reads a file without rounding: text as it is written, so 0.1 is 1/10, and each double at its exact value. */
    public FractionTable readExact(Path file) throws IOException {
        return read(file, new FractionEntries());
    }

    /** Reads a stream without rounding, and leaves it open. */
    public FractionTable readExact(InputStream bytes, String name) throws IOException {
        return read(new Origin(name, notes), bytes, -1, new FractionEntries());
    }

    private <T> T read(Path file, Entries<T> entries) throws IOException {
        Origin origin = new Origin(file.toString(), notes);
        if (Files.isDirectory(file)) {
            throw origin.error("this is a folder, not a file");
        }
        try (InputStream bytes = Files.newInputStream(file)) {
            return read(origin, bytes, Files.isRegularFile(file) ? Files.size(file) : -1, entries);
        }
    }

    private <T> T read(Origin origin, InputStream raw, long size, Entries<T> entries) throws IOException {
        PushbackInputStream bytes = new PushbackInputStream(raw, 16);
        if (!new String(peek(bytes), StandardCharsets.ISO_8859_1).startsWith("\u001F\u008B")) {
            return readPlain(origin, bytes, size, entries);
        }
        InputStream unclosed = new FilterInputStream(bytes) {
            /** Makes the inflater look for a further member, where a pipe would claim to have nothing yet. */
            @Override
            public int available() {
                return 1;
            }

            @Override
            public void close() {}
        };
        try (InputStream inflated = new GZIPInputStream(unclosed, 1 << 16)) {
            return readPlain(origin, new PushbackInputStream(inflated, 16), -1, entries);
        } catch (ZipException | EOFException e) {
            throw origin.error("the gzip data is damaged or truncated");
        }
    }

    private <T> T readPlain(Origin origin, PushbackInputStream bytes, long size, Entries<T> entries)
            throws IOException {
        byte[] head = peek(bytes);
        String start = new String(head, StandardCharsets.ISO_8859_1);
        if (start.startsWith(NpyHeader.MAGIC) || origin.name().endsWith(".npy")) {
            return NpyParser.parse(origin, bytes, size, entries);
        }
        if (start.startsWith("PK\3\4")
                || start.startsWith("\u00D0\u00CF\u0011\u00E0")
                || start.startsWith("MATLAB 5.0")
                || start.startsWith("MATLAB 7.3")) {
            throw origin.error("this is a workbook or an archive: save the matrix as CSV, Matrix Market or .npy");
        }
        BufferedReader text = new BufferedReader(TextDecoder.open(bytes, head), SAMPLE);
        String sample = peek(text);
        if (sample.indexOf(0) >= 0) {
            throw origin.error("this is neither text nor a .npy file");
        }
        if (MarketParser.recognises(sample)) {
            return MarketParser.parse(origin, text, sample, entries);
        }
        if (origin.name().matches("(?is).*\\.mtx(\\.gz)?")) {
            throw origin.error(
                    1, 1, "a Matrix Market file starts with a banner such as %%MatrixMarket matrix array real general");
        }
        int opening = BracketParser.openingLength(sample);
        if (opening >= 0) {
            return BracketParser.parse(origin, text, opening, new Cells<>(origin, entries, Numeral.NO_MARK));
        }
        char delimiter = Delimiters.find(origin, sample, decimalMark, decimalMark == ',' || metDecimalCommas);
        Cells<T> cells = new Cells<>(origin, entries, decimalMark);
        T matrix = TableParser.parse(origin, text, delimiter, cells, header, labels);
        metDecimalCommas |= cells.hasDecimalCommas();
        return matrix;
    }

    private static byte[] peek(PushbackInputStream bytes) throws IOException {
        byte[] head = bytes.readNBytes(16);
        bytes.unread(head);
        return head;
    }

    private static String peek(BufferedReader text) throws IOException {
        CharBuffer sample = CharBuffer.allocate(SAMPLE);
        text.mark(SAMPLE + 1);
        for (int count = 0; count >= 0 && sample.hasRemaining(); ) {
            count = text.read(sample);
        }
        text.reset();
        return sample.flip().toString();
    }
}
