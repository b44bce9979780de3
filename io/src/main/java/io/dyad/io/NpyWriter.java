package io.dyad.io;

import io.dyad.io.internal.numpy.NpyHeader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Writes a {@code .npy} array of doubles in C order, of any size, piece by piece. Not thread-safe. */
public final class NpyWriter {
    private final OutputStream out;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    private long missing;

    /** Writes the header. To have the file appear whole or not at all, pass the stream of an {@link OutputFile}. */
    public NpyWriter(OutputStream out, long... shape) throws IOException {
        this(out, false, shape);
    }

    /** The same for complex numbers, each of which takes two values: its real part, and then its imaginary one. */
    public static NpyWriter complex(OutputStream out, long... shape) throws IOException {
        return new NpyWriter(out, true, shape);
    }

    private NpyWriter(OutputStream out, boolean complex, long[] shape) throws IOException {
        if (shape.length > 64 || Arrays.stream(shape).anyMatch(size -> size < 0)) {
            throw new IllegalArgumentException(NpyHeader.describe(shape) + " is not the shape of an array");
        }
        this.out = out;
        missing = Arrays.stream(shape).reduce(complex ? 2 : 1, Math::multiplyExact);
        out.write(NpyHeader.forDoubles(shape, complex));
    }

    /** Appends the first {@code count} values. */
    public void write(double[] values, int count) throws IOException {
        if (count > missing) {
            throw new IllegalArgumentException("the shape has room for " + missing + " more values, not " + count);
        }
        missing -= count;
        for (int done = 0; done < count; ) {
            int piece = Math.min(count - done, buffer.capacity() / Double.BYTES);
            buffer.asDoubleBuffer().put(values, done, piece);
            out.write(buffer.array(), 0, piece * Double.BYTES);
            done += piece;
        }
    }

    /** Checks that the shape has been filled. The stream stays open. */
    public void finish() {
        if (missing > 0) {
            throw new IllegalStateException(missing + " values of the array have not been written");
        }
    }
}
