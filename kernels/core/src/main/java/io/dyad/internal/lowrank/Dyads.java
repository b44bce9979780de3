package io.dyad.internal.lowrank;

import io.dyad.internal.dense.Dense;

/**
 * left·right, in place of some matrix.
 *
 * @param dropped the Frobenius norm of what they leave of it
 */
public record Dyads(Dense left, Dense right, double dropped) {
    public int rank() {
        return right.rows;
    }
}
