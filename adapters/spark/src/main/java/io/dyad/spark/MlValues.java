package io.dyad.spark;

import io.dyad.Matrix;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;

/** The vectors and matrices of both of MLlib's packages. No other class names them, so arrays need no MLlib. */
final class MlValues {
    private MlValues() {}

    private static Vector vector(Object value) {
        return value instanceof org.apache.spark.mllib.linalg.Vector old ? old.asML() : (Vector) value;
    }

    static int size(Object vector) {
        return vector(vector).size();
    }

    static void copy(Object vector, double[] into, int at) {
        double[] values = vector(vector).toArray();
        System.arraycopy(values, 0, into, at, values.length);
    }

    static Cell matrix(Object value) {
        var a = value instanceof org.apache.spark.mllib.linalg.Matrix old
                ? old.asML()
                : (org.apache.spark.ml.linalg.Matrix) value;
        return Cell.fits(a.numRows(), a.numCols())
                ? new Cell(Matrix.columnMajor(a.numRows(), a.numCols(), a.toArray()))
                : Cell.TOO_LARGE;
    }

    static Object of(Matrix x, boolean matrix, boolean old) {
        double[] values = x.transpose().toRowMajor();
        if (old) {
            return matrix
                    ? org.apache.spark.mllib.linalg.Matrices.dense(x.rows(), x.columns(), values)
                    : org.apache.spark.mllib.linalg.Vectors.dense(values);
        }
        return matrix ? Matrices.dense(x.rows(), x.columns(), values) : Vectors.dense(values);
    }
}
