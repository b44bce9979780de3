package io.dyad.io;

import java.util.List;

/** The columns of a file, for a caller who {@linkplain MatrixReader#columns chooses} among them. */
public interface TableColumns {
    /** From the header. A column that has no name there is called "column 1", "column 2" and so on, by its place. */
    List<String> names();

    /**
     * Whether more of a column's cells are numbers than text, and it is not row labels. Empty cells and those such as NA count for
     * neither, so that a column is not passed over for its gaps.
     */
    boolean isNumeric(int column);

    /** The line that a row starts on, counted from 1; or 0 in a file that is no table of text. */
    long line(int row);
}
