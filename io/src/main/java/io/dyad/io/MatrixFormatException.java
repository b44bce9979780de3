package io.dyad.io;

import java.io.IOException;

/** A file is broken, ambiguous or too large. The message has the file, the place where there is one, and the cause. */
public final class MatrixFormatException extends IOException {
    private static final long serialVersionUID = 1;

    private final long line;
    private final int column;

    MatrixFormatException(String file, long line, int column, String cause) {
        super(file + (line > 0 ? ", line " + line : "") + (column > 0 ? ", column " + column : "") + ": " + cause);
        this.line = line;
        this.column = column;
    }

    /** The line, counted from 1, or 0 if the fault has none. */
    public long line() {
        return line;
    }

    /** The cell of that line, counted from 1, or 0 if the fault has none. */
    public int column() {
        return column;
    }
}
