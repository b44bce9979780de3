package io.dyad.cli.internal.solve;

import io.dyad.RankFactorization;
import io.dyad.cli.internal.frame.ReductionCommand;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.exact.ExactRankFactorization;
import picocli.CommandLine.Command;

@Command(description = "The Moore-Penrose pseudo-inverse.", footer = "%nExample:%n  dyad pinv A.csv -o pinv.csv")
public final class PinvCommand extends ReductionCommand {
    public PinvCommand(Terminal terminal) {
        super(terminal, Trait.MATRIX_RESULT);
    }

    @Override
    protected void checkOptions() {
        refuseModulus("a pseudo-inverse");
        super.checkOptions();
    }

    @Override
    protected void describe(RankFactorization f, Report report) {
        report.result("pseudoInverse", "pseudo-inverse", Table.of(f.pseudoInverse()));
    }

    @Override
    protected void describe(ExactRankFactorization f, Report report) {
        report.result("pseudoInverse", "pseudo-inverse", Table.of(f.pseudoInverse()));
    }
}
