package io.dyad.io;

import io.dyad.Matrix;
import io.dyad.complex.Complex;
import io.dyad.complex.ComplexMatrix;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;

/**
 * Writes matrices in the format that a file's extension names: {@code .csv}, {@code .tsv}, {@code .txt}, {@code .mtx}
 * or {@code .npy}, each perhaps followed by {@code .gz}. Doubles read back bit for bit, in any locale. A failed or
 * interrupted write leaves an older file as it was.
 */
public final class MatrixWriter {
    private static final Pattern EXTENSION = Pattern.compile("(?is).*\\.(csv|tsv|txt|mtx|npy)(\\.gz)?");

    private MatrixWriter() {}

    /** Whether the file's extension names a format. */
    public static boolean canWrite(Path file) {
        return EXTENSION.matcher(file.toString()).matches();
    }

    /** Writes a matrix. Only {@code .npy} takes NaN and infinities. */
    public static void write(Matrix a, Path file) throws IOException {
        if (format(file).equals("npy")) {
            write(file, out -> writeRows(new NpyWriter(out, a.rows(), a.columns()), a.rows(), a.columns(), a::get));
            return;
        }
        write(file, text(format(file), a.rows(), a.columns(), "real", spelling(a)));
    }

    /** Writes CSV to a stream, and leaves it open. */
    public static void writeCsv(Matrix a, OutputStream out) throws IOException {
        text("csv", a.rows(), a.columns(), "real", spelling(a)).writeTo(out);
    }

    /** Writes a complex matrix. Delimited text has cells such as {@code 1.0-2.5j}. */
    public static void write(ComplexMatrix a, Path file) throws IOException {
        String format = format(file);
        Doubles parts =
                (i, k) -> k % 2 == 0 ? a.get(i, k / 2).re() : a.get(i, k / 2).im();
        write(
                file,
                format.equals("npy")
                        ? out -> writeRows(
                                NpyWriter.complex(out, a.rows(), a.columns()), a.rows(), 2 * a.columns(), parts)
                        : text(format, a.rows(), a.columns(), "complex", spelling(a, format.equals("mtx"))));
    }

    /** Writes complex CSV to a stream, and leaves it open. */
    public static void writeCsv(ComplexMatrix a, OutputStream out) throws IOException {
        text("csv", a.rows(), a.columns(), "complex", spelling(a, false)).writeTo(out);
    }

    private static void writeRows(NpyWriter npy, int rows, int length, Doubles doubles) throws IOException {
        double[] row = new double[rows == 0 ? 0 : length];
        for (int i = 0; i < rows && length > 0; i++) {
            for (int k = 0; k < length; k++) {
                row[k] = doubles.at(i, k);
            }
            npy.write(row, length);
        }
        npy.finish();
    }

    private static Spelling spelling(Matrix a) {
        return (i, j) -> Double.toString(finite(a.get(i, j), i, j));
    }

    private static Spelling spelling(ComplexMatrix a, boolean apart) {
        return (i, j) -> {
            Complex entry = a.get(i, j);
            double re = finite(entry.re(), i, j);
            double im = finite(entry.im(), i, j);
            return apart ? re + " " + im : entry.toString();
        };
    }

    private static double finite(double value, int row, int column) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("row " + row + ", column " + column + " (counted from 0) is " + value
                    + ", which only .npy can hold");
        }
        return value;
    }

    /** Writes exact numbers as integers and as a/b. Matrix Market holds only the former, and {@code .npy} neither. */
    public static void write(FractionTable a, Path file) throws IOException {
        String format = format(file);
        String advice = file + " cannot hold these exact numbers: use .csv, .tsv or .txt";
        if (format.equals("npy")) {
            throw new IllegalArgumentException(advice);
        }
        write(file, text(format, a.rows(), a.columns(), "integer", (i, j) -> {
            String number = spell(a, i, j);
            if (number.contains("/") && format.equals("mtx")) {
                throw new IllegalArgumentException(advice);
            }
            return number;
        }));
    }

    /** Writes exact numbers as CSV to a stream, and leaves it open. */
    public static void writeCsv(FractionTable a, OutputStream out) throws IOException {
        text("csv", a.rows(), a.columns(), "integer", (i, j) -> spell(a, i, j)).writeTo(out);
    }

    private static String spell(FractionTable a, int i, int j) {
        BigInteger[] division = a.numerator(i, j).divideAndRemainder(a.denominator(i, j));
        return division[1].signum() == 0 ? division[0].toString() : a.numerator(i, j) + "/" + a.denominator(i, j);
    }

    private static Content text(String format, int rows, int columns, String field, Spelling spelling) {
        return out -> {
            Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.US_ASCII));
            if (format.equals("mtx")) {
                text.write("%%MatrixMarket matrix array " + field + " general\n" + rows + " " + columns + "\n");
                for (int k = 0; k < rows * columns; k++) {
                    text.append(spelling.of(k % rows, k / rows)).append('\n');
                }
            } else {
                char delimiter = format.equals("csv") ? ',' : format.equals("tsv") ? '\t' : ' ';
                for (int k = 0; k < rows * columns; k++) {
                    text.append(spelling.of(k / columns, k % columns))
                            .append(k % columns == columns - 1 ? '\n' : delimiter);
                }
            }
            text.flush();
        };
    }

    private static void write(Path file, Content content) throws IOException {
        try (OutputFile output = new OutputFile(file)) {
            if (file.toString().toLowerCase(Locale.ROOT).endsWith(".gz")) {
                GZIPOutputStream compressed = new GZIPOutputStream(output.stream(), 1 << 16);
                content.writeTo(compressed);
                compressed.finish();
            } else {
                content.writeTo(output.stream());
            }
            output.commit();
        }
    }

    private static String format(Path file) {
        Matcher extension = EXTENSION.matcher(file.toString());
        if (!extension.matches()) {
            throw new IllegalArgumentException(file + " names no format: end it in .csv, .tsv, .txt, .mtx or .npy");
        }
        return extension.group(1).toLowerCase(Locale.ROOT);
    }

    private interface Doubles {
        double at(int row, int place);
    }

    private interface Spelling {
        String of(int row, int column);
    }

    private interface Content {
        void writeTo(OutputStream out) throws IOException;
    }
}
