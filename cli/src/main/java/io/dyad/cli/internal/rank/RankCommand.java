package io.dyad.cli.internal.rank;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.RankFactorization;
import io.dyad.RankOptions;
import io.dyad.Tolerance;
import io.dyad.cli.internal.batch.StackJob;
import io.dyad.cli.internal.batch.StackRanks;
import io.dyad.cli.internal.batch.StackedFile;
import io.dyad.cli.internal.frame.ReductionCommand;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.complex.ComplexMatrix;
import io.dyad.complex.ComplexRank;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.ExactRankFactorization;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "The rank, and the evidence for it.",
        footer = "%nExample:%n  dyad rank A.mtx --rtol 1e-9 --plot pivots.svg%n  dyad rank stack.npy --json")
public final class RankCommand extends ReductionCommand {
    @Option(
            names = "--plot",
            paramLabel = "FILE.svg",
            description = "Draw the pivots' magnitudes and the tolerance, to show where the gap is.")
    @Nullable
    Path plot;

    public RankCommand(Terminal terminal) {
        super(terminal, Trait.ANY_EMPTY_SHAPE, Trait.STACKS);
    }

    /** Without entries, the number of rows or columns changes no answer. */
    @Override
    protected void run(Dyad dyad, Matrix a, Report report) throws IOException {
        super.run(dyad, Math.min(a.rows(), a.columns()) == 0 ? Matrix.identity(0) : a, report);
    }

    @Override
    protected void runExact(ExactMatrix a, Report report) {
        super.runExact(Math.min(a.rows(), a.columns()) == 0 ? ExactMatrix.of(a.field(), 0, 0, a::get) : a, report);
    }

    @Override
    protected StackJob onEach(StackedFile stack) {
        if (plot != null) {
            throw new IllegalArgumentException(stack + ", but --plot takes one matrix");
        }
        if (stack.isComplex() && maxRank != null) {
            throw takesNoComplexNumbers("--max-rank");
        }
        return new StackRanks(
                stack, options.tolerance(), equilibrate, equilibrate || maxRank != null ? rankOptions() : null);
    }

    @Override
    protected void checkOptions() {
        super.checkOptions();
        if (plot != null
                && (isExact() || !plot.toString().toLowerCase(Locale.ROOT).endsWith(".svg"))) {
            throw new IllegalArgumentException(
                    isExact() ? "exact arithmetic has no tolerance to plot" : plot + " must end in .svg");
        }
    }

    @Override
    protected void describe(RankFactorization f, Report report) {
        describe(report, f.rank(), f.tolerance(), f.smallestKept(), f.largestDropped());
        report.put("pivots", Arrays.stream(f.pivotMagnitudes()).boxed().toList());
    }

    @Override
    protected void run(Dyad dyad, ComplexMatrix a, Report report) {
        if (plot != null) {
            throw takesNoComplexNumbers("--plot");
        }
        ComplexRank f = reduce(dyad, a, report);
        describe(report, f.rank(), f.tolerance(), f.smallestKept(), f.largestDropped());
    }

    private static void describe(
            Report report, int rank, double tolerance, double smallestKept, double largestDropped) {
        report.number("tolerance", "tolerance", tolerance);
        report.put("smallestKept", smallestKept)
                .line("smallest kept: " + (rank == 0 ? "none" : Plain.number(smallestKept)));
        report.number("largestDropped", "largest dropped", largestDropped);
    }

    /** The plot shows the pivots under the tolerance too, which takes a second reduction that does not stop there. */
    @Override
    protected void follow(Dyad dyad, Matrix a, RankOptions used, RankFactorization f) throws IOException {
        if (plot != null) {
            boolean full = f.rank() == Math.min(a.rows(), a.columns());
            double[] pivots = (full
                            ? f
                            : dyad.rankFactorization(
                                    a, used.withTolerance(Tolerance.absolute(0)).withMaxRank(Integer.MAX_VALUE)))
                    .pivotMagnitudes();
            new PivotPlot(String.valueOf(file.getFileName()), f, pivots, Math.min(a.rows(), a.columns())).write(plot);
        }
    }

    @Override
    protected void describe(ExactRankFactorization f, Report report) {
        // The rank, which every reduction reports, is all there is to say.
    }
}
