package io.dyad.cli.internal.algebra;

import io.dyad.cli.internal.frame.MatrixCommand;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.exact.AlgebraicJordanForm;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.IrrationalEigenvalueException;
import io.dyad.exact.JordanForm;
import io.dyad.exact.Polynomial;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "The Jordan form and its transform, exactly.",
        footer = "%nExamples:%n  echo '[2 1; -1 4]' | dyad jordan -%n  echo '[1 1; 1 0]' | dyad jordan - --algebraic")
public final class JordanCommand extends MatrixCommand {
    @Option(
            names = "--algebraic",
            description = "Take eigenvalues that are not rational too, as blocks of companion matrices.")
    boolean algebraic;

    public JordanCommand(Terminal terminal) {
        super(terminal, Trait.ALWAYS_EXACT);
    }

    @Override
    protected void runExact(ExactMatrix a, Report report) {
        if (algebraic) {
            describe(Exact.algebraicJordanForm(a), report);
            return;
        }
        try {
            describe(Exact.jordanForm(a), report);
        } catch (IrrationalEigenvalueException e) {
            throw new ArithmeticException(e.getMessage() + "; --algebraic gives a form with blocks for them");
        }
    }

    private static void describe(JordanForm jordan, Report report) {
        report.put(
                "blocks",
                jordan.blocks().stream()
                        .map(block -> new TreeMap<>(Map.of("eigenvalue", block.eigenvalue(), "size", block.size())))
                        .toList());
        jordan.blocks()
                .forEach(block -> report.line(
                        "eigenvalue " + Plain.number(block.eigenvalue()) + ": a block of size " + block.size()));
        describe(jordan.form(), jordan.transform(), report);
        report.table("inverseTransform", "inverse of T", Table.of(jordan.inverseTransform()));
    }

    private static void describe(AlgebraicJordanForm jordan, Report report) {
        report.put(
                "blocks",
                jordan.blocks().stream()
                        .map(block -> new TreeMap<>(
                                Map.of("polynomial", block.polynomial().coefficients(), "size", block.size())))
                        .toList());
        Map<Polynomial, String> roots = new HashMap<>();
        for (AlgebraicJordanForm.Block block : jordan.blocks()) {
            report.lineWhenAsked(() -> block.polynomial() + ": a block of size " + block.size() + ", for "
                    + roots.computeIfAbsent(block.polynomial(), JordanCommand::roots));
        }
        describe(jordan.form(), jordan.transform(), report);
    }

    private static String roots(Polynomial monic) {
        return monic.degree() == 1
                ? "the root " + Plain.number(monic.coefficients().get(0).negate())
                : "the roots " + Roots.describe(monic);
    }

    private static void describe(ExactMatrix form, ExactMatrix transform, Report report) {
        report.table("form", "form J", Table.of(form))
                .table("transform", "transform T, with A T = T J", Table.of(transform));
    }
}
