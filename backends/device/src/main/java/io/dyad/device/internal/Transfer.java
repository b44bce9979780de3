package io.dyad.device.internal;

import java.nio.DoubleBuffer;

/**
 * A run of doubles on the device, and the way to its mirror on the host.
 *
 * @param place where the run starts on the device
 */
record Transfer(int place, int length, Piece piece) {
    /** Moves the entries {@code first} up to {@code first + count} of a transfer between the host and a staging buffer. */
    interface Piece {
        void move(DoubleBuffer staged, int first, int count);
    }

    private interface Run {
        void move(DoubleBuffer staged, int index, int length);
    }

    static Transfer send(double[] from, int at, int length, int to) {
        return send(from, at, 1, length, length, to);
    }

    /** Sends rows of a host array so that they lie one after another on the device. */
    static Transfer send(double[] from, int at, int rows, int columns, int stride, int to) {
        return byRows(to, at, rows, columns, stride, (staged, index, length) -> staged.put(from, index, length));
    }

    static Transfer send(int[] from, int at, int length, int to) {
        return new Transfer(to, length, (staged, first, count) -> {
            for (int k = at + first; k < at + first + count; k++) {
                staged.put(from[k]);
            }
        });
    }

    static Transfer fetch(int from, double[] to, int at, int length) {
        return fetch(from, to, at, 1, length, length);
    }

    static Transfer fetch(int from, double[] to, int at, int rows, int columns, int stride) {
        return byRows(from, at, rows, columns, stride, (staged, index, length) -> staged.get(to, index, length));
    }

    static Transfer fetch(int from, int[] to, int at, int length) {
        return new Transfer(from, length, (staged, first, count) -> {
            for (int k = at + first; k < at + first + count; k++) {
                to[k] = (int) staged.get();
            }
        });
    }

    /** The same, to or from another place. */
    Transfer at(int otherPlace) {
        return new Transfer(otherPlace, length, piece);
    }

    /** The same, with something to do after the last piece. */
    Transfer then(Runnable action) {
        return new Transfer(place, length, (staged, first, count) -> {
            piece.move(staged, first, count);
            if (first + count == length) {
                action.run();
            }
        });
    }

    private static Transfer byRows(int place, int at, int rows, int columns, int stride, Run run) {
        if (stride == columns) {
            return new Transfer(place, rows * columns, (staged, first, count) -> run.move(staged, at + first, count));
        }
        return new Transfer(place, rows * columns, (staged, first, count) -> {
            for (int k = first, end = first + count; k < end; ) {
                int length = Math.min(end - k, columns - k % columns);
                run.move(staged, at + k / columns * stride + k % columns, length);
                k += length;
            }
        });
    }
}
