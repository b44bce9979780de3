package io.dyad.cli.internal.rank;

import io.dyad.Dyad;
import io.dyad.LowRank;
import io.dyad.Matrix;
import io.dyad.RankFactorization;
import io.dyad.cli.internal.frame.ReductionCommand;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.exact.ExactRankFactorization;
import java.io.IOException;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "A as a sum of as many dyads as its rank: A = left * right.",
        footer = "%nExamples:%n  dyad dyads A.csv%n  dyad dyads A.npy --approximate --rtol 1e-6 -o dyads.json")
public final class DyadsCommand extends ReductionCommand {
    @Option(
            names = "--approximate",
            description = "Nearly the fewest dyads whose error has a Frobenius norm within --rtol or --atol.")
    boolean approximate;

    public DyadsCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    protected void checkOptions() {
        super.checkOptions();
        if (approximate && (isExact() || equilibrate)) {
            throw new IllegalArgumentException(
                    "--approximate rounds, and measures its error in A's own units: leave out --exact, --mod and --equilibrate");
        }
    }

    @Override
    protected void run(Dyad dyad, Matrix a, Report report) throws IOException {
        if (!approximate) {
            super.run(dyad, a, report);
            return;
        }
        LowRank found =
                dyad.approximate(a, options.tolerance(), Objects.requireNonNullElse(maxRank, Integer.MAX_VALUE));
        if (found.reachedLimit()) {
            terminal.say("stopped at --max-rank " + maxRank + "; what is left out has norm "
                    + Plain.number(found.error(), 3));
        }
        report.number("rank", "rank", found.rank())
                .number("error", "error", found.error())
                .number("tolerance", "tolerance", found.tolerance())
                .put("reachedLimit", found.reachedLimit());
        describe(Table.of(found.left()), Table.of(found.right()), report);
    }

    @Override
    protected void describe(RankFactorization f, Report report) {
        describe(Table.of(f.left()), Table.of(f.right()), report);
    }

    @Override
    protected void describe(ExactRankFactorization f, Report report) {
        describe(Table.of(f.left()), Table.of(f.right()), report);
    }

    private static void describe(Table left, Table right, Report report) {
        report.table("left", "left", left).table("right", "right", right);
    }
}
