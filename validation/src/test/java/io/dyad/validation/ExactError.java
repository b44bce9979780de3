package io.dyad.validation;

import io.dyad.Matrix;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.Field;

/**
 * How far X is from the exact solution of the same doubles, in the worst column.
 *
 * @param normwise ‖x − x*‖∞ / ‖x*‖∞
 * @param entrywise the largest relative error of an entry that is not exactly zero
 */
record ExactError(double normwise, double entrywise) {
    static ExactError of(Matrix a, Matrix b, Matrix x) {
        return of(
                Exact.solve(ExactMatrix.of(Field.RATIONALS, a), ExactMatrix.of(Field.RATIONALS, b))
                        .x(),
                x);
    }

    static ExactError of(ExactMatrix exact, Matrix x) {
        Matrix errors = exact.minus(ExactMatrix.of(Field.RATIONALS, x)).toMatrix();
        Matrix values = exact.toMatrix();
        double normwise = 0;
        double entrywise = 0;
        for (int side = 0; side < x.columns(); side++) {
            double error = 0;
            double size = 0;
            for (int j = 0; j < x.rows(); j++) {
                error = Math.max(error, Math.abs(errors.get(j, side)));
                size = Math.max(size, Math.abs(values.get(j, side)));
                if (values.get(j, side) != 0) {
                    entrywise = Math.max(entrywise, Math.abs(errors.get(j, side) / values.get(j, side)));
                }
            }
            normwise = Math.max(normwise, error == 0 ? 0 : error / size);
        }
        return new ExactError(normwise, entrywise);
    }
}
