package io.dyad.tornado.internal;

import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.DoubleArray;

/**
 * What the kernels share. {@link io.dyad.device.internal.Kernel} describes each kernel and its arguments.
 *
 * <p>TornadoVM compiles this Java for the device, where it may use only arithmetic, its arrays and its context. Integers
 * arrive in an array, because a scalar argument would be compiled in as a constant. No local array is
 * passed to a method: version 5.2.0 then indexes it in bytes. So each kernel spells out its own reduction.
 */
final class Groups {
    private Groups() {}

    /** A size that may be divided by, even in a launch that was not {@linkplain Tickets#admit admitted}. */
    static int divisor(int size) {
        return TornadoMath.max(1, size);
    }

    static void exchange(DoubleArray x, int first, int second) {
        double held = x.get(first);
        double other = x.get(second);
        x.set(first, other);
        x.set(second, held);
    }

    /** Positive if one candidate beats another: the larger wins, and of equals the first. */
    static int wins(double value, int place, double otherValue, int otherPlace) {
        return (value > otherValue ? 1 : 0) + (value < otherValue ? 0 : 1) * (place < otherPlace ? 1 : 0);
    }

    /** One thread's share of a search: the first largest magnitude among every 256th entry. {@code from} if none. */
    static int firstLargest(DoubleArray x, int at, int step, int from, int to) {
        double largest = -1;
        int index = from;
        for (int i = from; i < to; i += 256) {
            double magnitude = TornadoMath.abs(x.get(at + i * step));
            index = magnitude > largest ? i : index;
            largest = TornadoMath.max(largest, magnitude);
        }
        return index;
    }
}
