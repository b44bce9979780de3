package io.dyad.io.internal.numpy;

import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Origin;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;

/** Reads a {@code .npy} file of up to two dimensions as a matrix. One dimension gives a column. */
public final class Npy implements Format {
    private static final int BUFFER = 1 << 16;

    @Override
    public boolean recognises(Input input) {
        return input.startsWith(NpyHeader.MAGIC) || input.origin.name().endsWith(".npy");
    }

    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        Optional<Path> file = input.file();
        return parse(input.origin, input.bytes(), file.isPresent() ? Files.size(file.get()) : -1, entries);
    }

    /** @param size the length of the stream, or −1 if that is not known */
    static <T> T parse(Origin origin, InputStream bytes, long size, Entries<T> entries) throws IOException {
        NpyHeader header = NpyHeader.read(origin, bytes, entries.imaginary() != null);
        if (header.shape.length > 2) {
            if (size >= 0) {
                header.requireDataLength(origin, size - header.length);
            }
            throw origin.error(
                    "the array has shape " + NpyHeader.describe(header.shape)
                            + ", and a matrix has at most two dimensions; dyad batch, det, inverse and rank take a stack, from a plain .npy file");
        }
        long rows = header.shape.length > 0 ? header.shape[0] : 1;
        long columns = header.shape.length > 1 ? header.shape[1] : 1;
        origin.requireRoom(0, rows, columns, entries.bytesEach());
        if (size >= 0) {
            header.requireDataLength(origin, size - header.length);
        }
        int count = (int) (rows * columns);
        entries.allocate(count);
        entries.storedWith(header.epsilon());
        Entries<?>[] parts = header.isComplex()
                ? new Entries<?>[] {entries, Objects.requireNonNull(entries.imaginary())}
                : new Entries<?>[] {entries};
        long seen = 0;
        int index = 0;
        for (byte[] chunk = bytes.readNBytes(BUFFER); chunk.length > 0; chunk = bytes.readNBytes(BUFFER)) {
            seen += chunk.length;
            ByteBuffer data = ByteBuffer.wrap(chunk).order(header.order);
            for (; data.remaining() >= header.width && index < count; index++) {
                if (header.isWideInteger()) {
                    entries.put(index, header.nextWideInteger(data));
                    continue;
                }
                for (Entries<?> part : parts) {
                    double value = header.next(data);
                    if (!Double.isFinite(value)) {
                        throw origin.error("row " + ((header.fortranOrder ? index % rows : index / columns) + 1)
                                + ", column " + ((header.fortranOrder ? index / rows : index % columns) + 1) + " is "
                                + value + ", not a finite number");
                    }
                    part.put(index, value);
                }
            }
        }
        header.requireDataLength(origin, seen);
        return entries.finish((int) rows, (int) columns, !header.fortranOrder);
    }
}
