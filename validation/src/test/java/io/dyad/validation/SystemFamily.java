package io.dyad.validation;

import static io.dyad.Solutions.MANY;
import static io.dyad.Solutions.NONE;
import static io.dyad.Solutions.ONE;
import static io.dyad.validation.KnownSystem.regular;

import io.dyad.Matrix;
import java.util.Arrays;
import java.util.Random;

/** Kinds of system that are hard in practice. Each has a control: a near twin with another answer. */
enum SystemFamily {
    /** Held by a support of stiffness 10¹⁸ to 10²⁴; the control has none. */
    SPRINGS {
        @Override
        KnownSystem draw(Random random, boolean control) {
            int n = 3 + random.nextInt(10);
            double[][] k = Structures.springs(random, n);
            int held = random.nextInt(n);
            k[held][held] += control ? 0 : Structures.spread(random, 18, 24);
            Matrix loads =
                    Matrices.of(n, 1, (i, j) -> i == n - 1 ? 500 : random.nextInt(2) * 100 * random.nextDouble());
            return control ? new KnownSystem(Matrix.of(k), loads, n - 1, NONE) : regular(Matrix.of(k), loads);
        }
    },
    /** The currents balance; in the control they miss by a thousandth. */
    FLOATING_NETWORK {
        @Override
        KnownSystem draw(Random random, boolean control) {
            int n = 3 + random.nextInt(14);
            double[] currents = new double[n];
            currents[0] = 1;
            currents[1 + random.nextInt(n - 1)] = control ? -0.999 : -1;
            return new KnownSystem(
                    Matrix.of(Structures.network(random, n, random.nextInt(n), 6)),
                    Matrix.column(currents),
                    n - 1,
                    control ? NONE : MANY);
        }
    },
    /** Nodal analysis with a voltage source; in the control a second source across it asks for another voltage. */
    CIRCUIT {
        @Override
        KnownSystem draw(Random random, boolean control) {
            int n = 3 + random.nextInt(9);
            double[][] g = Structures.network(random, n + 1, 1 + random.nextInt(n), 8);
            int size = n + (control ? 2 : 1);
            Matrix a = Matrices.of(size, size, (i, j) -> i < n && j < n ? g[i][j] : Math.min(i, j) == 0 ? 1 : 0);
            Matrix b = Matrices.of(size, 1, (i, j) -> i < n ? 1e-6 * random.nextGaussian() : i == n ? 5 : 5.01);
            return control ? new KnownSystem(a, b, n + 1, NONE) : regular(a, b);
        }
    },
    /** Pᵀ − I over a row of ones, with rates near 10⁻⁵; in the control a hundredth of one state's flow leaks. */
    MARKOV_CHAIN {
        @Override
        KnownSystem draw(Random random, boolean control) {
            int n = 2 + random.nextInt(8);
            double[] rates = new double[n];
            Arrays.fill(rates, Structures.spread(random, -5.5, -4.5));
            double[][] q = Structures.markov(random, rates);
            q[0][0] *= control ? 1.01 : 1;
            return new KnownSystem(
                    Matrices.of(n + 1, n, (i, j) -> i < n ? q[i][j] : 1),
                    Matrices.of(n + 1, 1, (i, j) -> i < n ? 0 : 1),
                    n,
                    control ? NONE : ONE);
        }
    },
    /** An affine map through three points near (5·10⁵, 5·10⁶); in the control they are on a line. */
    GRID_COORDINATES {
        @Override
        KnownSystem draw(Random random, boolean control) {
            double east = 5e5 + random.nextInt(40_000);
            double north = 5e6 + random.nextInt(400_000);
            double dx = 1 + random.nextInt(50);
            double dy = 1 + random.nextInt(50);
            double[][] offsets = {{0, 0}, {dx, dy}, {control ? 3 * dx : -dy, control ? 3 * dy : dx}};
            Matrix a = Matrices.of(3, 3, (i, j) -> j == 2 ? 1 : offsets[i][j] + (j == 0 ? east : north));
            Matrix b = Matrices.of(3, 1, (i, j) -> 1.003 * a.get(i, 0) + 0.005 * a.get(i, 1) + 7 + (i == 2 ? 0.5 : 0));
            return control ? new KnownSystem(a, b, 2, NONE) : regular(a, b);
        }
    },
    /** Between pixel coordinates; in the control all four points are on a line. */
    HOMOGRAPHY {
        @Override
        KnownSystem draw(Random random, boolean control) {
            double[][] from = new double[4][];
            double[][] to = new double[4][];
            for (int k = 0; k < 4; k++) {
                double x = control ? 700 * k + random.nextInt(500) : 2500 * (k % 2) + random.nextInt(1000);
                from[k] = new double[] {x, control ? 2 * x + 17 : 2000 * (k >> 1) + random.nextInt(800)};
                to[k] = new double[] {x + 200 * random.nextGaussian(), from[k][1] + 200 * random.nextGaussian()};
            }
            Matrix both = Structures.homography(from, to);
            Matrix a = Matrices.select(both, Matrices.all(8), Matrices.all(8));
            Matrix b = Matrices.select(both, Matrices.all(8), new int[] {8});
            return control ? new KnownSystem(a, b, 6, MANY) : regular(a, b);
        }
    },
    /** A polynomial through years or days of Unix time; in the control one point comes twice, with another value. */
    VANDERMONDE {
        @Override
        KnownSystem draw(Random random, boolean control) {
            boolean unix = random.nextBoolean();
            int n = unix ? 3 : 3 + random.nextInt(2);
            double[] points = Structures.years(random, n);
            Arrays.setAll(points, i -> unix ? 1.7e9 + 86_400 * 5 * (points[i] - 2000) : points[i]);
            points[n - 1] = points[control ? 0 : n - 1];
            Matrix a = Structures.powers(points, n);
            Matrix b = Matrices.of(n, 1, (i, j) -> 10 * i + 5 * random.nextDouble());
            return control ? new KnownSystem(a, b, n - 1, NONE) : regular(a, b);
        }
    },
    /** Measured differences of height around loops; in the control one loop misses by a millimetre. */
    LEVELLING {
        @Override
        KnownSystem draw(Random random, boolean control) {
            int n = 3 + random.nextInt(10);
            double[] heights = random.doubles(n, 100, 200).toArray();
            Matrix a = Matrices.of(n + 1, n, (i, j) -> j == i % n ? -1 : j == (i + 1) % n ? 1 : 0);
            Matrix b = Matrices.of(
                    n + 1, 1, (i, j) -> heights[(i + 1) % n] - heights[i % n] + (control && i == 1 ? 1e-3 : 0));
            return new KnownSystem(a, b, n - 1, control ? NONE : MANY);
        }
    },
    /** Of rank n − 1, with a side in its range; the control is regular. */
    INTEGER_PRODUCT {
        @Override
        KnownSystem draw(Random random, boolean control) {
            int n = 3 + random.nextInt(10);
            int inner = control ? n : n - 1;
            Matrix a = Oracle.times(Matrices.integers(random, n, inner, 9), Matrices.integers(random, inner, n, 9));
            Matrix b = Oracle.times(a, Matrices.of(n, 1, (i, j) -> 1 + random.nextInt(9)));
            int rank = Oracle.exactRank(a);
            return new KnownSystem(a, b, rank, rank == n ? ONE : MANY);
        }
    },
    /** A row of sin π times something. It is noise whatever the unknowns' units; in the control it is data. */
    NOISE_ROW {
        @Override
        KnownSystem draw(Random random, boolean control) {
            return withSmallLine(random, control, false);
        }

        @Override
        double[] rowUnits(Units units, int count) {
            return new Units(units.random(), 0).draw(count);
        }
    },
    /** A column likewise. */
    NOISE_COLUMN {
        @Override
        KnownSystem draw(Random random, boolean control) {
            return withSmallLine(random, control, true);
        }

        @Override
        double[] columnUnits(Units units, int count) {
            return new Units(units.random(), 0).draw(count);
        }
    },
    /** This and the other {@link Chains} have a control in which one equation comes twice. */
    AMPLIFIERS {
        @Override
        KnownSystem draw(Random random, boolean control) {
            return Chains.system(random, Chains.amplifiers(random), control);
        }
    },
    DECAY_CHAIN {
        @Override
        KnownSystem draw(Random random, boolean control) {
            return Chains.system(random, Chains.decay(random), control);
        }
    },
    BILL_OF_MATERIALS {
        @Override
        KnownSystem draw(Random random, boolean control) {
            return Chains.system(random, Chains.billOfMaterials(random), control);
        }
    },
    BLOCK_TRIANGLE {
        @Override
        KnownSystem draw(Random random, boolean control) {
            return Chains.system(random, Chains.blockTriangle(random), control);
        }
    },
    RECURRENCE {
        @Override
        KnownSystem draw(Random random, boolean control) {
            return Chains.system(random, Chains.recurrence(20 + random.nextInt(21), 2 + random.nextInt(4), 1), control);
        }
    };

    abstract KnownSystem draw(Random random, boolean control);

    /** Noise in another unit is plain data, so a family of noise keeps the units that show it. */
    double[] rowUnits(Units units, int count) {
        return units.draw(count);
    }

    double[] columnUnits(Units units, int count) {
        return units.draw(count);
    }

    KnownSystem.InUnits draw(Units units, boolean control) {
        KnownSystem system = draw(units.random(), control);
        return system
        .new InUnits(
                rowUnits(units, system.a().rows()),
                columnUnits(units, system.a().columns()));
    }

    private static KnownSystem withSmallLine(Random random, boolean data, boolean column) {
        int n = 2 + random.nextInt(7);
        int line = random.nextInt(n);
        double size = data ? 1e-9 : Math.sin(Math.PI);
        Matrix a = Matrices.of(n, n, (i, j) -> random.nextGaussian() * ((column ? j : i) == line ? size : 1));
        Matrix b = Matrices.of(n, 1, (i, j) -> 1 + random.nextDouble());
        return data ? regular(a, b) : new KnownSystem(a, b, n - 1, NONE);
    }
}
