package io.dyad.cli.internal.solve;

import io.dyad.Solution;
import io.dyad.Solutions;
import io.dyad.cli.internal.output.Table;
import io.dyad.complex.ComplexSolution;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** A rounded solution, real or complex, as it is reported. */
record Solved(
        String backend,
        String method,
        Solutions solutions,
        IntFunction<Solutions> bySide,
        int rank,
        Table x,
        Supplier<Table> nullSpace,
        Supplier<int[]> free,
        double rcond,
        double backwardError,
        double forwardError,
        Optional<String> doubt) {
    static Solved of(Solution s) {
        return new Solved(
                s.backend(),
                s.method(),
                s.solutions(),
                s::solutions,
                s.rank(),
                Table.of(s.x()),
                () -> Table.of(s.nullSpace()),
                s::freeUnknowns,
                s.rcond(),
                s.backwardError(),
                s.forwardError(),
                s.doubt());
    }

    static Solved of(ComplexSolution s) {
        return new Solved(
                s.backend(),
                s.method(),
                s.solutions(),
                s::solutions,
                s.rank(),
                Table.of(s.x()),
                () -> Table.of(s.nullSpace()),
                s::freeUnknowns,
                s.rcond(),
                s.backwardError(),
                s.forwardError(),
                s.doubt());
    }
}
