package io.dyad.internal.refine;

import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Survey;
import java.util.Arrays;

/** The normwise backward error of Rigal and Gaches (1967): the least relative change to A and B that makes X exact. */
public final class BackwardError {
    private BackwardError() {}

    /**
     * The largest ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞) among the columns, for a system in any units: it is measured on a copy
     * that is brought into range as a whole.
     */
    public static double of(Compute compute, Survey a, Dense b, Dense x) {
        Scaling scaling = Scaling.intoRange(a.largest());
        double[] unknowns = Norms.largestByColumn(x);
        double[] sides = Norms.largestByColumn(b);
        Dense scaledA = scaling.applyTo(a.matrix());
        Dense residual = compute.copy(b);
        Dense scaledX = x;
        int[] shifts = new int[x.columns];
        if (!scaling.isIdentity() || !Scaling.areInRange(unknowns) || !Scaling.areInRange(sides)) {
            Arrays.setAll(shifts, j -> -Math.max(exponent(unknowns[j], 0), exponent(sides[j], scaling.common())));
            Arrays.setAll(unknowns, j -> Math.scalb(unknowns[j], shifts[j]));
            Arrays.setAll(sides, j -> Math.scalb(sides[j], scaling.common() + shifts[j]));
            residual = Dense.of(b.rows, b.columns, (i, j) -> Math.scalb(b.get(i, j), scaling.common() + shifts[j]));
            scaledX = Dense.of(x.rows, x.columns, (i, j) -> Math.scalb(x.get(i, j), shifts[j]));
        }
        compute.subtractProduct(scaledA, scaledX, residual);
        double norm = a.after(compute, scaledA).normInfinity();
        double[] residuals = Norms.largestByColumn(residual);
        double worst = 0;
        for (int j = 0; j < x.columns; j++) {
            worst = Math.max(worst, residuals[j] == 0 ? 0 : residuals[j] / (norm * unknowns[j] + sides[j]));
        }
        return worst;
    }

    /** That of a scaled magnitude. A zero's is under all others. */
    private static int exponent(double magnitude, int shift) {
        return magnitude == 0 ? 4 * Double.MIN_EXPONENT : Scaling.exponent(magnitude) + shift;
    }
}
