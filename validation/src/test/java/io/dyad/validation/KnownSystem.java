package io.dyad.validation;

import io.dyad.Batch;
import io.dyad.BatchSolution;
import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Solution;
import io.dyad.Solutions;
import io.dyad.Status;
import java.util.stream.IntStream;

/** A system whose rank and number of solutions are known by its construction. */
record KnownSystem(Matrix a, Matrix b, int rank, Solutions solutions) {
    static KnownSystem regular(Matrix a, Matrix b) {
        return new KnownSystem(a, b, a.rows(), Solutions.ONE);
    }

    private boolean isRegular() {
        return rank == a.rows() && rank == a.columns();
    }

    /** The system as Dyad gets it. Answers are judged in the original units, where no error can hide in a small one. */
    final class InUnits {
        final Matrix matrix;
        final Matrix side;
        private final double[] columns;

        InUnits(double[] rows, double[] columns) {
            matrix = Units.scaled(rows, a, columns);
            side = Units.scaled(rows, b);
            this.columns = columns;
        }

        Outcome solvedBy(Dyad dyad) {
            Solution found = dyad.solve(matrix, side);
            return Outcome.of(
                    found.ambiguous(),
                    solutions != Solutions.NONE && found.solutions() == Solutions.NONE,
                    found.solutions() == solutions && found.rank() == rank && isRight(found));
        }

        private boolean isRight(Solution found) {
            if (!isRegular()) {
                return solutions == Solutions.NONE || satisfies(found.x(), 1e-9);
            }
            ExactError error = ExactError.of(matrix, side, found.x());
            return error.entrywise() < 1e-14 && error.normwise() <= found.forwardError();
        }

        /** Whether each equation holds to a share of its coefficients times the largest unknown. */
        private boolean satisfies(Matrix scaledX, double share) {
            Matrix x = Units.scaled(columns, scaledX);
            Matrix residual = b.minus(Oracle.times(a, x));
            Matrix terms = Oracle.times(Matrices.magnitudes(a), Matrices.of(x.rows(), 1, (i, j) -> x.normMax()));
            return IntStream.range(0, b.rows())
                    .allMatch(i -> Math.abs(residual.get(i, 0)) <= share * Math.max(terms.get(i, 0), 1e-3));
        }

        /** A batch gives only a status to go by, so a regular member in doubt counts as refused. */
        Outcome solvedInABatchBy(Dyad dyad) {
            int n = a.rows();
            BatchSolution found = dyad.solveBatch(
                    Batch.rowMajor(1, n, n, matrix.toRowMajor()), Batch.rowMajor(1, n, 1, side.toRowMajor()));
            boolean solved = found.status(0) == Status.OK;
            return Outcome.of(
                    false,
                    isRegular() && !solved,
                    solved ? isRegular() && satisfies(found.solution(0), 1e-8) : !isRegular());
        }
    }
}
