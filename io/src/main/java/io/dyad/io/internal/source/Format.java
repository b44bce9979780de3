package io.dyad.io.internal.source;

import java.io.IOException;

/** A kind of file. */
public interface Format {
    /** Judges by the file's name and start, and consumes nothing. */
    boolean recognises(Input input) throws IOException;

    /** Whether it uses {@link Variables}. */
    default boolean namesItsMatrices() {
        return false;
    }

    /** Whether it makes the user's {@linkplain Choices#columns choice of columns} itself, by their names. */
    default boolean namesItsColumns() {
        return false;
    }

    <T> T read(Input input, Entries<T> entries) throws IOException;
}
