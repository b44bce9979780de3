package io.dyad.device.internal;

import io.dyad.Batch;
import java.nio.DoubleBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** The way to a device: it cuts transfers into pieces, and counts and times all that passes. */
final class Link implements AutoCloseable {
    private final Device device;
    private final Map<String, Long> counters = new ConcurrentHashMap<>();

    Link(Device device) {
        this.device = device;
        for (String name : List.of(
                "launches",
                "chunks",
                "bytesToDevice",
                "bytesFromDevice",
                "bytesReserved",
                "kernelsCompiled",
                "compileNanos",
                "transferNanos",
                "kernelNanos")) {
            counters.put(name, 0L);
        }
    }

    Map<String, Long> counters() {
        return Collections.unmodifiableMap(new TreeMap<>(counters));
    }

    void count(String name, long amount) {
        counters.merge(name, amount, Long::sum);
    }

    boolean needsRenewal() {
        return device.needsRenewal();
    }

    void reserve(int doubles) {
        finish();
        long start = System.nanoTime();
        device.reserve(doubles);
        counters.put("bytesReserved", (long) Double.BYTES * doubles);
        count("compileNanos", System.nanoTime() - start);
    }

    /** A kernel's first launch counts as compile time, since drivers put off part of the compiling until then. */
    void launch(Kernel kernel, long groups, int... arguments) {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
        if (groups > 0) {
            long start = System.nanoTime();
            boolean compiled = device.launch(kernel, Math.toIntExact(groups), arguments);
            if (compiled) {
                device.finish();
                count("kernelsCompiled", 1);
            }
            count(compiled ? "compileNanos" : "kernelNanos", System.nanoTime() - start);
            count("launches", 1);
        }
    }

    void finish() {
        long start = System.nanoTime();
        device.finish();
        count("kernelNanos", System.nanoTime() - start);
    }

    /** Sends rows of a host array so that they lie one after another on the device. */
    void upload(double[] from, int at, int rows, int columns, int stride, int to) {
        upload(
                to,
                rows * columns,
                (buffer, first, count) ->
                        forRuns(at, columns, stride, first, count, (index, length) -> buffer.put(from, index, length)));
    }

    void download(int from, double[] to, int at, int rows, int columns, int stride) {
        download(
                from,
                rows * columns,
                (buffer, first, count) ->
                        forRuns(at, columns, stride, first, count, (index, length) -> buffer.get(to, index, length)));
    }

    void upload(int[] from, int at, int length, int to) {
        upload(
                to,
                length,
                (buffer, first, count) -> IntStream.range(first, first + count).forEach(k -> buffer.put(from[at + k])));
    }

    void download(int from, int[] to, int at, int length) {
        download(
                from,
                length,
                (buffer, first, count) ->
                        IntStream.range(first, first + count).forEach(k -> to[at + k] = (int) buffer.get()));
    }

    /** Sends some members of a batch, each row after row. */
    void upload(Batch batch, int firstMember, int members, int to) {
        int size = batch.rows() * batch.columns();
        int at = firstMember * size;
        if (batch.isRowMajor() || batch.columns() == 1) {
            upload(batch.data(), at, members, size, size, to);
            return;
        }
        upload(to, members * size, (buffer, first, count) -> {
            for (int k = first; k < first + count; k++) {
                int place = k % size;
                buffer.put(batch.data()[
                        at + k - place + place % batch.columns() * batch.rows() + place / batch.columns()]);
            }
        });
    }

    private void upload(int to, int length, Piece piece) {
        inPieces(
                length,
                "bytesToDevice",
                (first, count) -> device.upload(to + first, count, buffer -> piece.move(buffer, first, count)));
    }

    private void download(int from, int length, Piece piece) {
        inPieces(length, "bytesFromDevice", (first, count) -> {
            piece.move(device.download(from + first, count), first, count);
            return count;
        });
    }

    private void inPieces(int length, String counter, IntBinaryOperator transfer) {
        finish();
        long start = System.nanoTime();
        for (int first = 0; first < length; first += Device.PIECE) {
            count(counter, (long) Double.BYTES * transfer.applyAsInt(first, Math.min(Device.PIECE, length - first)));
        }
        count("transferNanos", System.nanoTime() - start);
    }

    /** The contiguous runs of a host array that hold the entries {@code first} up to {@code first + count}. */
    private static void forRuns(int at, int columns, int stride, int first, int count, Run run) {
        if (stride == columns) {
            run.move(at + first, count);
            return;
        }
        for (int k = first, end = first + count; k < end; ) {
            int length = Math.min(end - k, columns - k % columns);
            run.move(at + k / columns * stride + k % columns, length);
            k += length;
        }
    }

    @Override
    public void close() {
        counters.put("bytesReserved", 0L);
        device.close();
    }

    private interface Piece {
        void move(DoubleBuffer buffer, int first, int count);
    }

    private interface Run {
        void move(int index, int length);
    }
}
