package io.dyad.spark;

import io.dyad.BatchRank;
import io.dyad.BatchSolution;
import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Status;
import io.dyad.Tolerance;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** What is done to each row: which matrices it supplies, and which values it gains. */
interface Job extends Serializable {
    /** A row's matrices. If any has a problem, that is the row's status. */
    List<Cell> read(Row row);

    /** How many values come before the status. */
    int width();

    /** Works on a list for each of the matrices that a row supplies, and gives each member's values and status. */
    IntFunction<@Nullable Object[]> run(Dyad dyad, List<List<Matrix>> operands);

    record Solve(ArrayColumn matrices, ArrayColumn sides, Tolerance tolerance) implements Job {
        @Override
        public List<Cell> read(Row row) {
            Cell a = matrices.readMatrix(row);
            Cell b = sides.read(row);
            int n = a.matrix().rows();
            return a.matrix().columns() == n && b.matrix().rows() == n ? List.of(a, b) : List.of(a, b, Cell.RAGGED);
        }

        @Override
        public int width() {
            return 1;
        }

        @Override
        public IntFunction<@Nullable Object[]> run(Dyad dyad, List<List<Matrix>> operands) {
            BatchSolution solved = dyad.solveBatch(operands.get(0), operands.get(1), tolerance);
            return member -> {
                Matrix x = solved.solution(member);
                Status status = solved.status(member);
                return new @Nullable Object[] {status != Status.OK ? null : sides.solution(x), status.label()};
            };
        }
    }

    record Rank(ArrayColumn matrices, Tolerance tolerance) implements Job {
        @Override
        public List<Cell> read(Row row) {
            return List.of(matrices.readMatrix(row));
        }

        @Override
        public int width() {
            return 2;
        }

        @Override
        public IntFunction<@Nullable Object[]> run(Dyad dyad, List<List<Matrix>> operands) {
            BatchRank ranks = dyad.rankBatch(operands.get(0), tolerance);
            return member -> {
                boolean ok = ranks.status(member) == Status.OK;
                return new @Nullable Object[] {
                    ok ? ranks.rank(member) : null,
                    ok ? ranks.ambiguous(member) : null,
                    ranks.status(member).label()
                };
            };
        }
    }
}
