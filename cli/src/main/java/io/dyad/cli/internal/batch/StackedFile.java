package io.dyad.cli.internal.batch;

import io.dyad.Batch;
import io.dyad.Matrix;
import io.dyad.complex.ComplexBatch;
import io.dyad.io.MatrixFormatException;
import io.dyad.io.NpyReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A {@code .npy} file whose last dimensions are those of a member, read a chunk of members at a time. */
public final class StackedFile implements Closeable {
    private final Path file;
    private NpyReader reader;
    private boolean complex;
    private final long[] shape;
    private double[] chunk = {};

    /** Where members repeat, some that follow one another in the file, from {@link #firstCached} on. */
    private double[] cache = {};

    private long firstCached;
    private int cached;

    /** Whether a member is a vector, and so a matrix of one column. */
    private boolean vectors;

    StackedFile(Path file) throws IOException {
        this.file = file;
        try {
            reader = NpyReader.open(file);
        } catch (MatrixFormatException notReal) {
            // Any other fault is met again.
            reader = NpyReader.openComplex(file);
            complex = true;
        }
        shape = reader.shape();
    }

    /** Null unless the file is a sound one of over two dimensions. Reading it as a matrix tells what is wrong with any other. */
    public static @Nullable StackedFile ofMatrices(Path file) throws IOException {
        if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".npy") || !Files.isRegularFile(file)) {
            return null;
        }
        try {
            StackedFile stack = new StackedFile(file);
            if (stack.dimensions() > 2) {
                return stack;
            }
            stack.close();
            return null;
        } catch (MatrixFormatException unsound) {
            return null;
        }
    }

    public boolean isComplex() {
        return complex;
    }

    /** Has a real file read as a complex one. */
    void holdComplex() throws IOException {
        reader.close();
        reader = NpyReader.openComplex(file);
        complex = true;
    }

    int dimensions() {
        return shape.length;
    }

    void holdVectors() {
        vectors = true;
    }

    private int leading() {
        return shape.length - (vectors ? 1 : 2);
    }

    Grid grid() {
        return new Grid(Arrays.copyOf(shape, leading()));
    }

    long[] memberShape() {
        return Arrays.copyOfRange(shape, leading(), shape.length);
    }

    public long rows() {
        return shape[leading()];
    }

    public long columns() {
        return vectors ? 1 : shape[shape.length - 1];
    }

    /** The doubles of a member. */
    int size() {
        int parts = complex ? 2 : 1;
        if ((double) Math.max(1, rows()) * Math.max(1, columns()) > Matrix.MAX_ENTRIES / (double) parts) {
            throw new IllegalArgumentException(
                    this + ", but a member may have at most " + Matrix.MAX_ENTRIES / parts + " entries");
        }
        return (int) (parts * rows() * columns());
    }

    public double epsilon() {
        return reader.epsilon();
    }

    void requireSquare() {
        if (shape.length < 2 || rows() != columns()) {
            throw new IllegalArgumentException(this + ", but it must be ... x n x n");
        }
    }

    /** Some members of the grid that this one is broadcast to. They last until the next call. */
    Batch read(Grid broadcast, long first, int count) throws IOException {
        return Batch.rowMajor(count, (int) rows(), (int) columns(), chunk(broadcast, first, count));
    }

    /** The same, if it {@link #isComplex}. */
    ComplexBatch readComplex(Grid broadcast, long first, int count) throws IOException {
        return ComplexBatch.rowMajor(count, (int) rows(), (int) columns(), chunk(broadcast, first, count));
    }

    private double[] chunk(Grid broadcast, long first, int count) throws IOException {
        int size = size();
        if (chunk.length != count * size) {
            chunk = new double[count * size];
        }
        Grid own = grid();
        if (own.count() == broadcast.count()) {
            reader.read(leading(), first, count, chunk);
        } else {
            for (int k = 0; k < count; k++) {
                int place = cachedPlace(own, own.source(broadcast, first + k), count);
                System.arraycopy(cache, place * size, chunk, k * size, size);
            }
        }
        return chunk;
    }

    private int cachedPlace(Grid own, long member, int most) throws IOException {
        if (member < firstCached || member >= firstCached + cached) {
            firstCached = member;
            cached = (int) Math.min(most, own.count() - member);
            cache = cache.length < cached * size() ? new double[cached * size()] : cache;
            reader.read(leading(), member, cached, cache);
        }
        return (int) (member - firstCached);
    }

    @Override
    public String toString() {
        return file + " has shape " + Arrays.toString(shape);
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
