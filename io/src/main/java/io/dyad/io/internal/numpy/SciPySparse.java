package io.dyad.io.internal.numpy;

import io.dyad.complex.ComplexMatrix;
import io.dyad.io.internal.source.ComplexEntries;
import io.dyad.io.internal.source.DoubleEntries;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Scatter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The arrays in which SciPy's {@code save_npz} keeps one sparse matrix. */
final class SciPySparse {
    /** Beyond this a double may have rounded an integer. */
    private static final double EXACT = 0x1p53;

    private SciPySparse() {}

    static <T> T read(Origin origin, NpzArchive archive, Entries<T> entries) throws IOException {
        String format;
        boolean integers;
        try (InputStream name = archive.open("format");
                InputStream data = archive.open("data")) {
            new NpyHeader(origin, name);
            format = new String(name.readNBytes(64), StandardCharsets.ISO_8859_1).replace("\0", "");
            NpyHeader header = NpyHeader.read(origin, data, entries.imaginary() != null);
            integers = header.isWideInteger();
            entries.storedWith(header.epsilon());
        }
        if (!List.of("csr", "csc", "coo").contains(format)) {
            throw origin.error("the sparse format is " + Origin.quote(format) + ": save it as csr, csc or coo");
        }
        double[] shape = list(archive, "shape");
        if (shape.length != 2 || shape[0] < 0 || shape[1] < 0) {
            throw origin.error("the sparse array does not have the shape of a matrix");
        }
        Scatter<T> matrix = new Scatter<>(origin, 0, (long) shape[0], (long) shape[1], entries);
        ComplexMatrix data = archive.read("data", new ComplexEntries());
        double[] values = data.real().toRowMajor();
        double[] imaginary = data.imaginary().toRowMajor();
        double[] rows = format.equals("csr")
                ? expand(list(archive, "indptr"), values.length)
                : list(archive, format.equals("coo") ? "row" : "indices");
        double[] columns = format.equals("csc")
                ? expand(list(archive, "indptr"), values.length)
                : list(archive, format.equals("coo") ? "col" : "indices");
        if (rows.length != values.length || columns.length != values.length) {
            throw origin.error("the sparse matrix has " + values.length + " values, but not as many places");
        }
        for (int k = 0; k < values.length; k++) {
            if (rows[k] < 0 || rows[k] >= matrix.rows || columns[k] < 0 || columns[k] >= matrix.columns) {
                throw origin.error("value " + (k + 1) + " of the sparse matrix has no place in it");
            }
            if (integers && Math.abs(values[k]) >= EXACT) {
                throw origin.error(
                        "value " + (k + 1) + " of the sparse matrix is too large an integer: save it as Matrix Market");
            }
            matrix.add((int) rows[k], (int) columns[k], values[k], imaginary[k]);
        }
        return matrix.finish(0, values.length, values.length);
    }

    private static double[] list(NpzArchive archive, String name) throws IOException {
        return archive.read(name, new DoubleEntries()).toRowMajor();
    }

    /** Each value's row or column, from where each of those starts; −1 for a value that is in none. */
    private static double[] expand(double[] starts, int count) {
        double[] owners = new double[count];
        for (int k = 0, owner = -1; k < count; k++) {
            while (owner + 1 < starts.length && starts[owner + 1] <= k) {
                owner++;
            }
            owners[k] = owner + 1 < starts.length ? owner : -1;
        }
        return owners;
    }
}
