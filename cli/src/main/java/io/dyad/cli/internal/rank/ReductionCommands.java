package io.dyad.cli.internal.rank;

import io.dyad.BasisMinor;
import io.dyad.Dyad;
import io.dyad.RankFactorization;
import io.dyad.cli.internal.frame.ReductionCommand;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.cli.internal.solve.LuCommands;
import io.dyad.complex.ComplexMatrix;
import io.dyad.complex.ComplexRank;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactBasisMinor;
import io.dyad.exact.ExactRankFactorization;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that show what follows from a rank reduction. */
public final class ReductionCommands {
    private ReductionCommands() {}

    @Command(
            description = "The reduced row echelon form, with the bound and the free unknowns.",
            footer = "%nExample:%n  dyad rref A.csv --exact")
    public static final class Rref extends ReductionCommand {
        public Rref(Terminal terminal) {
            super(terminal, Trait.MATRIX_RESULT);
        }

        @Override
        protected void describe(RankFactorization f, Report report) {
            describe(report, f.pivotColumns(), f.freeColumns(), Table.of(f.rref()));
        }

        @Override
        protected void describe(ExactRankFactorization f, Report report) {
            describe(report, f.pivotColumns(), f.freeColumns(), Table.of(f.rref()));
        }

        private static void describe(Report report, int[] pivots, int[] free, Table rref) {
            report.indexes("pivotColumns", "pivot columns (bound unknowns)", pivots)
                    .indexes("freeColumns", "free columns", free)
                    .result("rref", "reduced row echelon form", rref);
        }
    }

    @Command(description = "A basis of the null space.", footer = "%nExample:%n  dyad nullspace A.csv -o basis.csv")
    public static final class NullSpace extends ReductionCommand {
        @Option(names = "--left", description = "The left null space: the y with y'A = 0, where ' conjugates too.")
        boolean left;

        @Option(
                names = "--integer",
                description = "Whole numbers with no common factor, as for balancing a reaction. Implies --exact.")
        boolean integer;

        public NullSpace(Terminal terminal) {
            super(terminal, Trait.MATRIX_RESULT);
        }

        @Override
        protected boolean isExact() {
            return integer || super.isExact();
        }

        @Override
        protected void checkOptions() {
            super.checkOptions();
            if (integer && modulus != null) {
                throw new IllegalArgumentException(
                        "--integer does not go with --mod: residues are whole numbers already");
            }
        }

        @Override
        protected void run(Dyad dyad, ComplexMatrix a, Report report) {
            ComplexRank f = reduce(dyad, a, report);
            describe(report, Table.of(left ? f.leftNullSpace() : f.nullSpace()));
        }

        @Override
        protected void describe(RankFactorization f, Report report) {
            describe(report, Table.of(left ? f.leftNullSpace() : f.nullSpace()));
        }

        @Override
        protected void describe(ExactRankFactorization f, Report report) {
            ExactRankFactorization side =
                    left ? Exact.rankFactorization(f.left().transpose()) : f;
            describe(report, Table.of(integer ? side.integerNullSpace() : side.nullSpace()));
        }

        private static void describe(Report report, Table basis) {
            report.put("basis", basis.transpose())
                    .result(
                            basis,
                            () -> basis.columns() == 0
                                    ? "The null space holds only zero."
                                    : Plain.table("basis, a vector to a column", basis));
        }
    }

    @Command(
            description = "A basis minor, its inverse, and all rows and columns in terms of it.",
            footer = "%nExample:%n  dyad minor A.csv")
    public static final class Minor extends ReductionCommand {
        public Minor(Terminal terminal) {
            super(terminal);
        }

        @Override
        protected void describe(RankFactorization f, Report report) {
            BasisMinor minor = f.basisMinor();
            LuCommands.Det.describe(report, "value", minor.determinant());
            describe(
                    report,
                    minor.rows(),
                    minor.columns(),
                    Table.of(minor.inverse()),
                    Table.of(minor.rowCoordinates()),
                    Table.of(minor.columnCoordinates()));
        }

        @Override
        protected void describe(ExactRankFactorization f, Report report) {
            ExactBasisMinor minor = f.basisMinor();
            report.number("value", "value", minor.determinant());
            describe(
                    report,
                    minor.rows(),
                    minor.columns(),
                    Table.of(minor.inverse()),
                    Table.of(minor.rowCoordinates()),
                    Table.of(minor.columnCoordinates()));
        }

        private static void describe(
                Report report,
                int[] rows,
                int[] columns,
                Table inverse,
                Table rowCoordinates,
                Table columnCoordinates) {
            report.indexes("rows", "rows", rows)
                    .indexes("columns", "columns", columns)
                    .table("inverse", "inverse", inverse)
                    .table("rowCoordinates", "row coordinates", rowCoordinates)
                    .table("columnCoordinates", "column coordinates", columnCoordinates);
        }
    }
}
