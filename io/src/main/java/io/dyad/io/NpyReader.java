package io.dyad.io;

import io.dyad.Matrix;
import io.dyad.io.internal.numpy.NpyHeader;
import io.dyad.io.internal.source.Origin;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;

/**
 * Reads a {@code .npy} file of any size in slices along its first dimension, as doubles in C order whatever the file's
 * type and order. NaN and infinities pass through. Not thread-safe.
 */
public final class NpyReader implements Closeable {
    private final Origin origin;
    private final FileChannel channel;
    private final NpyHeader header;
    private final ByteBuffer buffer;
    private final int sliceSize;

    private NpyReader(Origin origin, FileChannel channel) throws IOException {
        this.origin = origin;
        this.channel = channel;
        header = NpyHeader.read(origin, Channels.newInputStream(channel));
        header.requireDataLength(origin, channel.size() - header.length);
        double size = Arrays.stream(header.shape)
                .skip(1)
                .asDoubleStream()
                .reduce(1, (product, next) -> product * Math.max(1, next));
        if (header.shape.length == 0 || size > Matrix.MAX_ENTRIES) {
            throw origin.error("shape " + NpyHeader.describe(header.shape) + " does not make slices of at most "
                    + Matrix.MAX_ENTRIES + " entries");
        }
        sliceSize = (int) Arrays.stream(header.shape).skip(1).reduce(1, (product, next) -> product * next);
        buffer = ByteBuffer.allocateDirect(1 << 20).order(header.order);
    }

    /** Opens a file, and checks its length against its shape. */
    public static NpyReader open(Path file) throws IOException {
        Origin origin = new Origin(file.toString(), note -> {}, MatrixFormatException::new);
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw origin.error("a batch must be a regular file, since it is read in slices");
        }
        FileChannel channel = FileChannel.open(file);
        try {
            return new NpyReader(origin, channel);
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    /** The array's dimensions. */
    public long[] shape() {
        return header.shape.clone();
    }

    /** The relative spacing of the file's numbers, as in {@link MatrixReader#epsilon}. */
    public double epsilon() {
        return header.epsilon();
    }

    /** Reads {@code count} slices, from slice {@code first} on, into the start of an array. */
    public void read(long first, int count, double[] into) throws IOException {
        Objects.checkFromIndexSize(first, count, header.shape[0]);
        Objects.checkFromIndexSize(0, (long) count * sliceSize, into.length);
        if (!header.fortranOrder) {
            readRun(first * sliceSize, count * sliceSize, into, 0, 1);
            return;
        }
        // In Fortran order the first index runs fastest, so each place within a slice is one run of the file.
        for (int place = 0; place < sliceSize; place++) {
            long run = 0;
            for (int axis = header.shape.length - 1, rest = place; axis > 0; rest /= (int) header.shape[axis--]) {
                run = run * header.shape[axis] + rest % header.shape[axis];
            }
            readRun(run * header.shape[0] + first, count, into, place, sliceSize);
        }
    }

    private void readRun(long start, int length, double[] into, int at, int step) throws IOException {
        for (int done = 0; done < length; ) {
            int elements = Math.min(length - done, buffer.capacity() / header.width);
            buffer.clear().limit(elements * header.width);
            while (buffer.hasRemaining()) {
                if (channel.read(buffer, header.length + (start + done) * header.width + buffer.position()) < 0) {
                    throw origin.error("the file was truncated while it was being read");
                }
            }
            header.decode(buffer.flip(), into, at + done * step, step);
            done += elements;
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
