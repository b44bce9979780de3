package io.dyad.device.internal;

/**
 * Right sides on the device, each member's n×count.
 *
 * @param answers where the answers go, by rows: the same place, unless the sides are given by columns
 */
record Sides(int at, boolean byRows, int count, int answers) {
    static final Sides NONE = inPlace(0, 0);

    static Sides inPlace(int at, int count) {
        return new Sides(at, true, count, at);
    }
}
