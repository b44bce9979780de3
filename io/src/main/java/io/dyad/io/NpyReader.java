package io.dyad.io;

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
 * Reads a {@code .npy} file of any size in slices along its first dimensions, as doubles in C order whatever the file's
 * type and order. NaN and infinities pass through. Not thread-safe.
 */
public final class NpyReader implements Closeable {
    /** The least that is read at once, in bytes, since in Fortran order the next short run is often near. */
    private static final int READ_AHEAD = 1 << 14;

    private final Origin origin;
    private final FileChannel channel;
    private final NpyHeader header;
    private final ByteBuffer buffer;
    private final boolean complex;

    /** The elements of the file that the buffer holds. */
    private long bufferedFrom;

    private long bufferedTo;

    private NpyReader(Origin origin, FileChannel channel, boolean complex) throws IOException {
        this.complex = complex;
        this.origin = origin;
        this.channel = channel;
        header = NpyHeader.read(origin, Channels.newInputStream(channel), complex);
        header.requireDataLength(origin, channel.size() - header.length);
        if (header.shape.length == 0) {
            throw origin.error("shape " + NpyHeader.describe(header.shape) + " does not make slices");
        }
        buffer = ByteBuffer.allocateDirect(1 << 20).order(header.order);
    }

    /** Opens a file, and checks its length against its shape. */
    public static NpyReader open(Path file) throws IOException {
        return open(file, false);
    }

    /** The same for a complex file or a real one. Each element is read as two doubles: its real part, and then its imaginary one. */
    public static NpyReader openComplex(Path file) throws IOException {
        return open(file, true);
    }

    private static NpyReader open(Path file, boolean complex) throws IOException {
        Origin origin = new Origin(file.toString(), note -> {}, MatrixFormatException::new);
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw origin.error("a batch must be a regular file, since it is read in slices");
        }
        FileChannel channel = FileChannel.open(file);
        try {
            return new NpyReader(origin, channel, complex);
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
        read(1, first, count, into);
    }

    /**
     * The same for slices along the first {@code leading} dimensions together, which are numbered in C order. So a stack of shape
     * (4, 5, 3, 3) has 20 slices along its first two, and along none it has one.
     */
    public void read(int leading, long first, int count, double[] into) throws IOException {
        long[] shape = header.shape;
        Objects.checkFromToIndex(0, leading, shape.length);
        Objects.checkFromIndexSize(first, count, product(0, leading));
        long size = product(leading, shape.length);
        Objects.checkFromIndexSize(0, Math.multiplyExact(count, size), into.length / (complex ? 2 : 1));
        if (!header.fortranOrder) {
            readRun(first * size, (int) (count * size), into, 0, 1);
        } else if (leading == 0) {
            read(1, 0, size == 0 ? 0 : (int) (count * shape[0]), into);
        } else {
            readAcross(product(1, leading), (int) size, first, count, into);
        }
    }

    private long product(int from, int to) {
        return Arrays.stream(header.shape, from, to).reduce(1, Math::multiplyExact);
    }

    /** In Fortran order the first index runs fastest, so a run of the file is one place in slices that are so far apart. */
    private void readAcross(long apart, int size, long first, int count, double[] into) throws IOException {
        long[] shape = header.shape;
        for (int place = 0; place < size; place++) {
            for (int slice = 0; slice < Math.min(count, apart); slice++) {
                long run = 0;
                long rest = (first + slice) % apart * size + place;
                for (int axis = shape.length - 1; axis > 0; rest /= shape[axis--]) {
                    run = run * shape[axis] + rest % shape[axis];
                }
                int length = (int) ((count - slice + apart - 1) / apart);
                int step = (int) Math.min(count, apart) * size;
                readRun(run * shape[0] + (first + slice) / apart, length, into, slice * size + place, step);
            }
        }
    }

    private void readRun(long start, int length, double[] into, int at, int step) throws IOException {
        for (int done = 0; done < length; ) {
            long next = start + done;
            if (next < bufferedFrom || next >= bufferedTo) {
                fill(next, Math.max(length - done, READ_AHEAD / header.width));
            }
            int elements = (int) Math.min(length - done, bufferedTo - next);
            int offset = (int) (next - bufferedFrom) * header.width;
            buffer.limit(offset + elements * header.width).position(offset);
            if (complex) {
                header.decodePairs(buffer, into, at + done * step, step);
            } else {
                header.decode(buffer, into, at + done * step, step);
            }
            done += elements;
        }
    }

    private void fill(long start, int wanted) throws IOException {
        long left = product(0, header.shape.length) - start;
        int elements = (int) Math.min(left, Math.min(wanted, buffer.capacity() / header.width));
        bufferedTo = bufferedFrom = start;
        buffer.clear().limit(elements * header.width);
        while (buffer.hasRemaining()) {
            if (channel.read(buffer, header.length + start * header.width + buffer.position()) < 0) {
                throw origin.error("the file was truncated while it was being read");
            }
        }
        bufferedTo += elements;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
