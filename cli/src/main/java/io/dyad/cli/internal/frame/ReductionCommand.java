package io.dyad.cli.internal.frame;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.RankFactorization;
import io.dyad.RankOptions;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.complex.ComplexDyad;
import io.dyad.complex.ComplexMatrix;
import io.dyad.complex.ComplexRank;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.ExactRankFactorization;
import java.io.IOException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that shows one part of a rank reduction. */
public abstract class ReductionCommand extends MatrixCommand {
    private static final String AMBIGUOUS = "warning: the rank is ambiguous, with no clear gap at the tolerance; ";

    @Option(names = "--max-rank", paramLabel = "K", description = "Stop after K dyads, for a low-rank approximation.")
    @Nullable
    protected Integer maxRank;

    @Option(
            names = "--equilibrate",
            description = "Scale rows and columns to like sizes first, for data in mixed units.")
    protected boolean equilibrate;

    protected ReductionCommand(Terminal terminal, Trait... traits) {
        super(
                terminal,
                Stream.concat(Stream.of(traits), Stream.of(Trait.TOLERANCE)).toArray(Trait[]::new));
    }

    protected abstract void describe(RankFactorization f, Report report);

    protected abstract void describe(ExactRankFactorization f, Report report);

    /** Any further work with the matrix. */
    protected void follow(Dyad dyad, Matrix a, RankOptions used, RankFactorization f) throws IOException {}

    @Override
    protected void checkOptions() {
        if (isExact() && (maxRank != null || equilibrate)) {
            throw new IllegalArgumentException("exact arithmetic has no use for --max-rank or --equilibrate");
        }
    }

    protected RankOptions rankOptions() {
        return RankOptions.DEFAULT
                .withTolerance(options.tolerance())
                .withEquilibration(equilibrate)
                .withMaxRank(Objects.requireNonNullElse(maxRank, Integer.MAX_VALUE));
    }

    @Override
    protected void run(Dyad dyad, Matrix a, Report report) throws IOException {
        int cap = Objects.requireNonNullElse(maxRank, Integer.MAX_VALUE);
        RankOptions used = rankOptions();
        RankFactorization f = dyad.rankFactorization(a, used);
        report.number("rank", "rank", f.rank()).put("ambiguous", f.ambiguous());
        if (f.rank() == cap && f.largestDropped() > f.tolerance()) {
            terminal.say("stopped at --max-rank " + cap + "; what is left out has norm "
                    + Plain.number(f.largestDropped(), 3));
        } else if (f.ambiguous()) {
            terminal.say(AMBIGUOUS + "'dyad rank --plot' shows the pivots, and --rtol sets the tolerance");
        }
        if (!equilibrate && options.absolute == null && f.rank() < Math.min(cap, Math.min(a.rows(), a.columns()))) {
            questionTheUnits(
                    dyad.rankFactorization(a, used.withEquilibration(true)).rank(), f.rank());
        }
        describe(f, report);
        follow(dyad, a, used, f);
    }

    /** For the commands that take complex numbers: it reports the rank, as {@code run} does for real ones. */
    protected ComplexRank reduce(Dyad real, ComplexMatrix a, Report report) {
        if (maxRank != null) {
            throw takesNoComplexNumbers("--max-rank");
        }
        ComplexDyad dyad = ComplexDyad.of(real);
        ComplexRank f = dyad.rank(a, options.tolerance(), equilibrate);
        report.number("rank", "rank", f.rank()).put("ambiguous", f.ambiguous());
        if (f.ambiguous()) {
            terminal.say(AMBIGUOUS + "--rtol sets the tolerance");
        }
        if (!equilibrate && options.absolute == null && f.rank() < Math.min(a.rows(), a.columns())) {
            questionTheUnits(dyad.rank(a, options.tolerance(), true).rank(), f.rank());
        }
        return f;
    }

    private void questionTheUnits(int equilibrated, int given) {
        if (equilibrated != given) {
            terminal.say("the rank is " + equilibrated
                    + " once rows and columns are equilibrated; if they are in different units, "
                    + "and the small ones are not noise, use --equilibrate");
        }
    }

    @Override
    protected void runExact(ExactMatrix a, Report report) {
        ExactRankFactorization f = Exact.rankFactorization(a);
        describe(f, report.number("rank", "rank", f.rank()).put("ambiguous", false));
    }
}
