package io.dyad.io.internal.matlab;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Scatter;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile.Entry;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sparse;

/** MATLAB's binary format of version 5, which {@code save} writes with -v6 and -v7. */
public final class MatFile implements Format {
    @Override
    public boolean recognises(Input input) {
        return input.startsWith("MATLAB 5.0");
    }

    @Override
    public boolean namesItsMatrices() {
        return true;
    }

    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        Origin origin = input.origin;
        MatIndex index = new MatIndex(input, entries.bytesEach());
        List<Entry> read = new ArrayList<>();
        try {
            Mat5.newReader(new MatSource(new BufferedInputStream(input.bytes()), index::isReading, null))
                    .setEntryFilter(index)
                    .setBufferAllocator(index)
                    .disableSubsystemProcessing()
                    .readMat()
                    .getEntries()
                    .forEach(read::add);
        } catch (IOException | StackOverflowError e) {
            // The library wraps every failure, and reads nested values by recursion.
            throw e.getCause() instanceof UncheckedIOException refusal
                    ? refusal.getCause()
                    : origin.error(index.damage());
        }
        // Strings, tables and other objects pass the filter unasked.
        read.stream()
                .filter(entry -> !(entry.getValue() instanceof Matrix)
                        && !entry.getName().isEmpty())
                .forEach(entry -> index.variables.addOther(entry.getName(), "an object"));
        String name = index.choose();
        Matrix matrix = read.stream()
                .filter(entry -> entry.getName().equals(name))
                .map(Entry::getValue)
                .filter(Matrix.class::isInstance)
                .map(Matrix.class::cast)
                .findFirst()
                .orElseThrow(() -> origin.error("the MAT file is damaged or truncated"));
        try {
            return matrix instanceof Sparse sparse
                    ? copySparse(origin, sparse, entries)
                    : copy(origin, matrix, entries);
        } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
            throw origin.error("the places of the entries of " + Origin.quote(name) + " are damaged");
        }
    }

    private static <T> T copy(Origin origin, Matrix matrix, Entries<T> entries) throws MatrixFormatException {
        int rows = matrix.getNumRows();
        int columns = matrix.getNumCols();
        entries.allocate(rows * columns);
        Entries<?> imaginary = matrix.isComplex() ? entries.imaginary() : null;
        MatlabType type = matrix.getType();
        if (type == MatlabType.Single) {
            entries.storedWith(Math.ulp(1f));
        }
        for (int j = 0; j < columns && rows > 0; j++) {
            for (int i = 0; i < rows; i++) {
                if (imaginary != null) {
                    imaginary.put(j * rows + i, finite(origin, i, j, matrix.getImaginaryDouble(i, j)));
                }
                if (type == MatlabType.Int64 || type == MatlabType.UInt64) {
                    long bits = matrix.getLong(i, j);
                    entries.put(
                            j * rows + i,
                            type == MatlabType.Int64
                                    ? BigInteger.valueOf(bits)
                                    : new BigInteger(Long.toUnsignedString(bits)));
                    continue;
                }
                entries.put(j * rows + i, finite(origin, i, j, matrix.getDouble(i, j)));
            }
        }
        return entries.finish(rows, columns, false);
    }

    /** The library looks an entry up by bisection, which misses those of a column whose rows are not in order. */
    private static <T> T copySparse(Origin origin, Sparse matrix, Entries<T> entries) throws MatrixFormatException {
        Scatter<T> scatter = new Scatter<>(origin, 0, matrix.getNumRows(), matrix.getNumCols(), entries);
        try {
            matrix.forEach((i, j, value, imaginary) -> {
                try {
                    scatter.add(
                            Objects.checkIndex(i, scatter.rows),
                            j,
                            finite(origin, i, j, value),
                            finite(origin, i, j, imaginary));
                } catch (MatrixFormatException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (UncheckedIOException e) {
            throw (MatrixFormatException) Objects.requireNonNull(e.getCause());
        }
        return scatter.finish(0, 0, 0);
    }

    private static double finite(Origin origin, int i, int j, double value) throws MatrixFormatException {
        if (!Double.isFinite(value)) {
            throw origin.error("row " + (i + 1) + ", column " + (j + 1) + " is " + value + ", not a finite number");
        }
        return value;
    }
}
