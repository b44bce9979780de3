package io.dyad.device.internal;

/**
 * A job's places in an arena.
 *
 * @param at where the part that it holds starts
 * @param scratch the doubles that it may use from {@code scratchAt} on
 */
record Lease(Arena arena, int at, int scratchAt, int scratch) {
    Connection connection() {
        return arena.connection;
    }
}
