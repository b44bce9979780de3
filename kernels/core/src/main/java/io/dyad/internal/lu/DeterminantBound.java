package io.dyad.internal.lu;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.internal.cpu.Triangle;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;

/**
 * How far the rounding of an elimination can move its determinant. The factors are exact for A + Δ with |Δ| ≤ nε|L||U|, so the
 * determinant is off by the factor det(I − A⁻¹Δ). What bounds that is F = |A⁻¹||L||U|, whose spectrum no unit changes.
 *
 * @param trace that of F, which gives the first order; infinite at a zero pivot
 * @param radius bounds F's spectral radius, which gives the higher orders
 */
public record DeterminantBound(int order, double trace, double radius) {
    /** A chain of large factors makes a loose start, which each step tightens. */
    private static final int POWER_STEPS = 4;

    /** Of square packed factors. It takes several times their work, on the host. */
    public static DeterminantBound of(Compute compute, Dense lu) {
        int n = lu.rows;
        Dense upper = Dense.of(n, n, (k, j) -> LuFactors.upper(lu, k, j));
        Scaling scaling = Scaling.ofColumns(upper);
        scaling.applyInPlace(upper);
        Dense inverse = Dense.identity(n);
        compute.solve(Triangle.LOWER, lu, inverse);
        compute.solve(Triangle.UPPER, upper, inverse);
        Dense terms = compute.terms(Dense.of(n, n, (i, k) -> LuFactors.lower(lu, i, k)), upper);
        double trace = 0;
        for (int j = 0; j < n; j++) {
            // A product or a multiplier that underflows is off by up to MIN_VALUE, which is ε times MIN_NORMAL.
            double underflow = Math.scalb(Double.MIN_NORMAL * (1 + Math.abs(lu.get(j, j))), scaling.column(j));
            for (int i = 0; i < n; i++) {
                terms.set(i, j, terms.get(i, j) + underflow);
                trace += Math.abs(inverse.get(j, i)) * terms.get(i, j);
            }
        }
        return new DeterminantBound(
                n, Double.isNaN(trace) ? Double.POSITIVE_INFINITY : trace, radius(compute, inverse, terms));
    }

    /** For any positive v, the largest (Fv)ᵢ / vᵢ is a bound (Collatz and Wielandt). */
    private static double radius(Compute compute, Dense inverse, Dense terms) {
        double radius = Double.POSITIVE_INFINITY;
        Dense v = Dense.of(terms.rows, 1, (i, unused) -> 1);
        for (int step = 0; step < POWER_STEPS; step++) {
            Dense before = v;
            Dense after = compute.terms(inverse, compute.terms(terms, before));
            double gain =
                    Norms.largestByColumn(Dense.of(v.rows, 1, (i, unused) -> after.get(i, 0) / before.get(i, 0)))[0];
            radius = gain < radius ? gain : radius;
            v = after;
        }
        return radius;
    }

    /** Bounds |d − d*| / |d*|; infinite when not even the sign is known. */
    public double determinantError() {
        double rounding = order * EPSILON;
        double rest = rounding * radius;
        // |log det(I − E)| ≤ Σ tr(|E|ᵏ)/k, and the terms after the first are under n·ρ² while ρ ≤ ½.
        double share = Math.expm1(rounding * trace + order * rest * rest);
        return share < 1 && rest <= 0.5 ? share / (1 - share) : Double.POSITIVE_INFINITY;
    }

    /** Whether one rounding of each term could make the determinant zero. */
    public boolean isSingular() {
        return EPSILON * trace >= 1;
    }
}
