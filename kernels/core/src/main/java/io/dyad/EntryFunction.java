package io.dyad;

/** A matrix that is given entry by entry, and never formed. */
@FunctionalInterface
public interface EntryFunction {
    /** The entry in a row and a column, both counted from 0. It must be finite, and the same each time. */
    double get(int row, int column);
}
