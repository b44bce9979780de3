package io.dyad.validation;

import io.dyad.Dyad;
import io.dyad.Inertia;
import io.dyad.Matrix;
import io.dyad.QuadraticForm;
import java.util.Random;

/** Kinds of symmetric matrix whose inertia is hard to find. Each has a control: a near twin with another answer. */
enum FormFamily {
    /** Springs of stiffness up to 10¹² with constraints; in the control one constraint comes twice. */
    CONSTRAINED {
        @Override
        Known draw(Random random, boolean control) {
            int n = 3 + random.nextInt(8);
            int count = 2 + random.nextInt(n - 2);
            double[][] k = Structures.springs(random, n);
            double stiffness = Structures.spread(random, 0, 6);
            Matrices.Entry constraint = (c, j) -> {
                int own = control && c == count - 1 ? 0 : c;
                return j == own ? 1 : own > 0 && j == own + 1 ? -1 : 0;
            };
            Matrix a = Matrices.of(
                    n + count,
                    n + count,
                    (i, j) -> i < n && j < n
                            ? stiffness * k[i][j]
                            : i >= n && j >= n ? 0 : constraint.at(Math.max(i, j) - n, Math.min(i, j)));
            return new Known(a, control ? new Inertia(n, count - 1, 1) : new Inertia(n, count, 0));
        }
    },
    /** Of variables whose units span ten decades; in the control one is the sum of two others. */
    COVARIANCE {
        @Override
        Known draw(Random random, boolean control) {
            int n = 3 + random.nextInt(8);
            Matrix free = Matrices.random(random, 40, n);
            double[] units = new Units(random, 10).draw(n);
            Matrix observed = Matrices.of(
                    40, n, (t, j) -> units[j] * (control && j == 0 ? free.get(t, 1) + free.get(t, 2) : free.get(t, j)));
            return new Known(Structures.gram(observed), control ? new Inertia(n - 1, 0, 1) : new Inertia(n, 0, 0));
        }
    },
    /** Computed by EJML, at a condition of up to 10⁸; in the control one entry is mistyped, which must be refused. */
    INVERSE {
        @Override
        Known draw(Random random, boolean control) {
            int n = 3 + random.nextInt(10);
            int negative = random.nextInt(n);
            double[] sizes = Matrices.graded(n, Structures.spread(random, 1, 8));
            Matrix q = Matrices.orthonormal(random, n, n);
            Matrix product =
                    Oracle.times(q, Matrices.of(n, n, (k, j) -> (k < negative ? -1 : 1) * sizes[k] * q.get(j, k)));
            Matrix inverse = Oracle.solve(product.plus(product.transpose()), Matrix.identity(n));
            double typo = control ? inverse.normMax() / 20 : 0;
            return new Known(
                    Matrices.of(n, n, (i, j) -> inverse.get(i, j) + (i == 1 && j == 0 ? typo : 0)),
                    control ? null : new Inertia(n - negative, negative, 0));
        }
    },
    /** A network with no ground; in the control it has one. */
    NETWORK {
        @Override
        Known draw(Random random, boolean control) {
            int n = 3 + random.nextInt(14);
            double[][] g = Structures.network(random, n, random.nextInt(n), 6);
            g[0][0] += control ? 1e-3 : 0;
            return new Known(Matrix.of(g), control ? new Inertia(n, 0, 0) : new Inertia(n - 1, 0, 1));
        }
    },
    /** A Kalman update (I − kh)P after an exact measurement; in the control the measurement has an error. */
    KALMAN_UPDATE {
        @Override
        Known draw(Random random, boolean control) {
            int n = 4 + random.nextInt(6);
            Matrix p = Structures.gram(Matrices.random(random, 3 * n, n));
            Matrix h = Matrices.of(1, n, (i, j) -> 0.5 + random.nextDouble());
            Matrix ph = Oracle.times(p, h.transpose());
            Matrix gain = ph.times(1 / (Oracle.times(h, ph).get(0, 0) + (control ? 1e-4 : 0)));
            Matrix updated = Oracle.times(Matrix.identity(n).minus(Oracle.times(gain, h)), p);
            return new Known(updated, control ? new Inertia(n, 0, 0) : new Inertia(n - 1, 0, 1));
        }
    };

    /** A matrix and its inertia, which is null if it is not symmetric. */
    record Known(Matrix a, Inertia inertia) {}

    abstract Known draw(Random random, boolean control);

    Outcome tryOn(Dyad dyad, Units units, boolean control) {
        Known known = draw(units.random(), control);
        double[] scales = units.draw(known.a.rows());
        try {
            QuadraticForm form = dyad.quadraticForm(Units.scaled(scales, known.a, scales));
            return Outcome.of(form.ambiguous(), false, form.inertia().equals(known.inertia));
        } catch (IllegalArgumentException unsymmetric) {
            return known.inertia == null ? Outcome.RIGHT : Outcome.REFUSED;
        }
    }
}
