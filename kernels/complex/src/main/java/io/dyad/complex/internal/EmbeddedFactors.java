package io.dyad.complex.internal;

import io.dyad.SingularMatrixException;
import io.dyad.complex.Complex;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.lu.ConditionEstimate;
import io.dyad.internal.lu.LuFactors;
import org.jspecify.annotations.Nullable;

/**
 * Square complex factors as a real LU, so that solves, estimates and the test of singularity are the real ones. With Φ the pivots' phases,
 * Φ⁻¹PA = (Φ⁻¹LΦ)(Φ⁻¹U). Both of those have a real diagonal, so they stay triangles when they are embedded. The real transpose is then Aᴴ.
 */
public final class EmbeddedFactors {
    private final int[] rowOrder;
    private final Complex[] phases;
    private final LuFactors real;
    private double rcond = Double.NaN;
    private @Nullable Boolean singular;

    EmbeddedFactors(ComplexFactors factors) {
        int n = factors.columns();
        rowOrder = factors.rowOrder();
        phases = new Complex[n];
        Dense packed = Dense.zeros(2 * n, 2 * n);
        for (int i = 0; i < n; i++) {
            Complex pivot = factors.pivot(i);
            phases[i] = pivot.abs() == 0
                    ? new Complex(1, 0)
                    : ComplexFactors.Product.of(pivot).phase();
            Complex turn = phases[i].conjugate();
            for (int j = 0; j < n; j++) {
                Complex entry = turn.times(new Complex(factors.lu.get(2 * i, j), factors.lu.get(2 * i + 1, j)));
                setBlock(packed, i, j, j < i ? entry.times(phases[j]) : entry);
            }
            setBlock(packed, i, i, new Complex(pivot.abs(), 0));
        }
        real = LuFactors.ofPacked(factors.compute, packed, factors.magnitudes);
    }

    private static void setBlock(Dense packed, int i, int j, Complex entry) {
        packed.set(2 * i, 2 * j, entry.re());
        packed.set(2 * i, 2 * j + 1, -entry.im());
        packed.set(2 * i + 1, 2 * j, entry.im());
        packed.set(2 * i + 1, 2 * j + 1, entry.re());
    }

    public synchronized double rcond() {
        if (Double.isNaN(rcond)) {
            rcond = ConditionEstimate.reciprocal(real);
        }
        return rcond;
    }

    public synchronized boolean isSingular() {
        if (singular == null) {
            singular = real.isSingular(this::rcond);
        }
        return singular;
    }

    /** The embedded determinant is |d|². Its bound counts each term twice, so it covers the phase too. */
    public double determinantError() {
        return real.sensitivity().determinantError();
    }

    /** A⁻¹B, or A⁻ᴴB if {@code adjoint}. */
    public Interleaved solve(Interleaved b, boolean adjoint) {
        b.requireFinite("the right side");
        requireNonsingular();
        Dense x = Dense.zeros(2 * b.rows(), b.columns());
        for (int i = 0; i < b.rows(); i++) {
            int row = adjoint ? i : rowOrder[i];
            Complex turn = adjoint ? new Complex(1, 0) : phases[i].conjugate();
            for (int j = 0; j < b.columns(); j++) {
                Complex entry = turn.times(new Complex(b.part(row, j, 0), b.part(row, j, 1)));
                x.set(2 * i, j, entry.re());
                x.set(2 * i + 1, j, entry.im());
            }
        }
        real.solveInPlace(x, adjoint);
        double[] solution = new double[2 * b.rows() * b.columns()];
        for (int i = 0; i < b.rows(); i++) {
            Complex turn = adjoint ? phases[i] : new Complex(1, 0);
            for (int j = 0, at = 2 * (adjoint ? rowOrder[i] : i) * b.columns(); j < b.columns(); j++) {
                Complex entry = turn.times(new Complex(x.get(2 * i, j), x.get(2 * i + 1, j)));
                solution[at++] = entry.re() + 0.0;
                solution[at++] = entry.im() + 0.0;
            }
        }
        real.compute.requireInRange("the solution", Dense.wrap(1, solution.length, solution));
        return new Interleaved(b.rows(), b.columns(), solution, 0, true);
    }

    private void requireNonsingular() {
        if (isSingular()) {
            int zero = real.firstZeroPivot();
            throw new SingularMatrixException(
                    zero >= 0
                            ? "the matrix is singular: pivot " + zero / 2 + " (counted from 0) is zero"
                            : "the matrix is singular to working precision (rcond " + rcond()
                                    + "); ComplexDyad.solve rescales it, and finds every solution");
        }
    }
}
