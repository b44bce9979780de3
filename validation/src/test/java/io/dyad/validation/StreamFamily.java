package io.dyad.validation;

import io.dyad.Dyad;
import io.dyad.EquationStream;
import io.dyad.EquationStream.Verdict;
import io.dyad.Matrix;
import java.util.Random;

/** Kinds of stream whose first equations are new and the rest redundant. In a control the last side is off. */
enum StreamFamily {
    /** Nearly parallel equations in whole numbers, and then each again. */
    REPEATED {
        @Override
        Known draw(Random random) {
            int n = 2 + random.nextInt(5);
            Matrix common = Matrices.of(1, n, (i, j) -> 1000 + random.nextInt(1500));
            Matrix own = Matrices.of(n, n, (i, j) -> common.get(0, j) + random.nextInt(101) - 50);
            Matrix a = Matrices.of(2 * n, n, (i, j) -> own.get(i % n, j));
            return Oracle.exactRank(own) < n
                    ? draw(random)
                    : new Known(a, Matrices.of(n, 1, (j, side) -> random.nextInt(9) - 4.5), n);
        }
    },
    /** Rows (1, year, year²), or with year³ too. */
    POLYNOMIAL {
        @Override
        Known draw(Random random) {
            int n = 3 + random.nextInt(2);
            Matrix x = Matrices.of(n, 1, (j, side) -> (1 + random.nextInt(9)) * Math.scalb(1.0, 20 - 10 * j));
            return new Known(Structures.powers(Structures.years(random, 12), n), x, n);
        }
    },
    /** The nodes of a network with no ground, of which the last follows from the others. */
    NETWORK {
        @Override
        Known draw(Random random) {
            int n = 3 + random.nextInt(12);
            Matrix a = Matrix.of(Structures.network(random, n, random.nextInt(n), 4));
            return new Known(a, Matrices.random(random, n, 1), n - 1);
        }
    },
    /** Rounded products of any rank. */
    PRODUCT {
        @Override
        Known draw(Random random) {
            int n = 3 + random.nextInt(10);
            int rank = 2 + random.nextInt(n - 1);
            return new Known(Matrices.product(random, 2 * n, n, rank), Matrices.random(random, n, 1), rank);
        }
    };

    record Known(Matrix a, Matrix x, int rank) {}

    abstract Known draw(Random random);

    Outcome tryOn(Dyad dyad, Units units, boolean control) {
        Known known = draw(units.random());
        int m = known.a.rows();
        Matrix b = Oracle.times(known.a, known.x);
        double[] scales = units.draw(m);
        double[][] rows =
                Units.scaled(scales, known.a, units.draw(known.a.columns())).toArray();
        double miss = 1e-4
                * Oracle.times(Matrices.magnitudes(known.a), Matrices.magnitudes(known.x))
                        .normMax();
        EquationStream stream = dyad.equationStream(known.a.columns());
        for (int i = 0; i < m; i++) {
            boolean off = control && i == m - 1;
            Verdict right = i < known.rank ? Verdict.NEW : off ? Verdict.CONTRADICTORY : Verdict.REDUNDANT;
            Verdict verdict = stream.add(rows[i], scales[i] * (b.get(i, 0) + (off ? miss : 0)));
            if (stream.ambiguous() || verdict != right) {
                return Outcome.of(stream.ambiguous(), verdict == Verdict.CONTRADICTORY, false);
            }
        }
        return Outcome.RIGHT;
    }
}
