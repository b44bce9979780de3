package io.dyad.tornado.internal;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.util.UUID;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;
import uk.ac.manchester.tornado.api.types.arrays.TornadoNativeArray;

/** The host's side of an array that never leaves the device, which TornadoVM demands although nothing uses it. */
final class HostMirror {
    private HostMirror() {}

    /** An empty sparse file takes neither memory nor disk. Where there can be none, the mirror takes its size in memory. */
    static DoubleArray of(int doubles) {
        Path path = Path.of(System.getProperty("java.io.tmpdir"), "dyad-" + UUID.randomUUID());
        long bytes = TornadoNativeArray.ARRAY_HEADER + (long) Double.BYTES * doubles;
        try (FileChannel file = FileChannel.open(path, CREATE_NEW, SPARSE, READ, WRITE, DELETE_ON_CLOSE)) {
            // Private, so that the header that TornadoVM writes needs no room on a full disk.
            return DoubleArray.fromSegmentShallow(file.map(MapMode.PRIVATE, 0, bytes, Arena.ofAuto()));
        } catch (IOException e) {
            return new DoubleArray(doubles);
        }
    }
}
