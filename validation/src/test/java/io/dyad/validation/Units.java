package io.dyad.validation;

import io.dyad.Matrix;
import java.util.Random;

/** Random units for equations and unknowns. They are not powers of two, so each entry is rounded anew. */
record Units(Random random, double decades) {
    double[] draw(int count) {
        return random.doubles(count)
                .map(share -> Math.pow(10, decades * (share - 0.5)))
                .toArray();
    }

    static Matrix scaled(double[] rows, Matrix a, double[] columns) {
        return Matrices.of(a.rows(), a.columns(), (i, j) -> a.get(i, j) * (rows[i] * columns[j]));
    }

    static Matrix scaled(double[] rows, Matrix b) {
        return Matrices.of(b.rows(), b.columns(), (i, j) -> b.get(i, j) * rows[i]);
    }
}
