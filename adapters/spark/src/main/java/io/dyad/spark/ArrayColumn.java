package io.dyad.spark;

import io.dyad.Matrix;
import java.io.Serializable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.UserDefinedType;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;

/**
 * A column of matrices or vectors.
 *
 * @param nested whether each has rows, rather than being one list of numbers
 */
record ArrayColumn(int index, boolean nested, DataType type) implements Serializable {
    static ArrayColumn of(String name, int index, DataType type) {
        boolean flat = isList(type);
        if (!flat && !isMl(type, "Matrix") && !(type instanceof ArrayType rows && isList(rows.elementType()))) {
            throw new IllegalArgumentException("the column " + name + " is " + type.simpleString()
                    + ": it must be an array of numbers, an array of those, or one of MLlib's vectors and matrices");
        }
        return new ArrayColumn(index, !flat, type);
    }

    private static boolean isList(DataType type) {
        return type instanceof ArrayType array ? array.elementType() instanceof NumericType : isMl(type, "Vector");
    }

    private static boolean isMl(DataType type, String name) {
        return type instanceof UserDefinedType<?> own
                && own.userClass().getName().matches("org\\.apache\\.spark\\.ml(lib)?\\.linalg\\." + name);
    }

    /** That of the solutions for these right sides. */
    DataType solutionType() {
        DataType vector = DataTypes.createArrayType(DataTypes.DoubleType, false);
        return type instanceof UserDefinedType ? type : nested ? DataTypes.createArrayType(vector, false) : vector;
    }

    Object solution(Matrix x) {
        if (type instanceof UserDefinedType<?> own) {
            return MlValues.of(x, nested, own.userClass().getName().contains(".mllib."));
        }
        return nested ? x.toArray() : x.toRowMajor();
    }

    /** A row's value as it lies. A flat one is one column. */
    Cell read(Row row) {
        return cell(row.get(index), false);
    }

    /** The same, except that a flat one is a square matrix. */
    Cell readMatrix(Row row) {
        return cell(row.get(index), true);
    }

    private Cell cell(@Nullable Object value, boolean square) {
        if (value == null) {
            return Cell.MISSING;
        }
        if (nested) {
            return value instanceof Seq<?> lines ? readRows(lines) : MlValues.matrix(value);
        }
        int size = size(value);
        if (!Cell.fits(size, 1)) {
            return Cell.TOO_LARGE;
        }
        double[] values = new double[size];
        if (!fill(value, values, 0)) {
            return Cell.MISSING;
        }
        int rows = square ? (int) Math.sqrt(size) : size;
        int columns = square ? rows : 1;
        return rows * columns == size ? new Cell(Matrix.rowMajor(rows, columns, values)) : Cell.RAGGED;
    }

    private static Cell readRows(Seq<?> lines) {
        int columns = -1;
        for (var each = lines.iterator(); each.hasNext(); ) {
            Object line = each.next();
            if (line == null) {
                return Cell.MISSING;
            }
            columns = columns < 0 ? size(line) : columns;
            if (size(line) != columns) {
                return Cell.RAGGED;
            }
        }
        columns = Math.max(0, columns);
        if (!Cell.fits(lines.size(), columns)) {
            return Cell.TOO_LARGE;
        }
        double[] values = new double[lines.size() * columns];
        int at = 0;
        for (var each = lines.iterator(); each.hasNext(); at += columns) {
            if (!fill(each.next(), values, at)) {
                return Cell.MISSING;
            }
        }
        return new Cell(Matrix.rowMajor(lines.size(), columns, values));
    }

    private static int size(Object line) {
        return line instanceof Seq<?> numbers ? numbers.size() : MlValues.size(line);
    }

    /** False if an entry is null. */
    private static boolean fill(Object line, double[] values, int at) {
        if (!(line instanceof Seq<?> numbers)) {
            MlValues.copy(line, values, at);
            return true;
        }
        for (var entries = numbers.iterator(); entries.hasNext(); ) {
            if (!(entries.next() instanceof Number value)) {
                return false;
            }
            values[at++] = value.doubleValue();
        }
        return true;
    }
}
