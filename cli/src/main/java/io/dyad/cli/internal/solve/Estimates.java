package io.dyad.cli.internal.solve;

import io.dyad.cli.internal.output.ComplexNumber;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A fit, rounded or exact, as it is reported.
 *
 * @param shortest whether x is known to be the shortest of many
 * @param errors makes the standard errors, in the shape of x
 */
record Estimates(
        Table x,
        int rank,
        boolean ambiguous,
        boolean shortest,
        List<Double> norms,
        int freedom,
        Supplier<Table> errors,
        Supplier<Table> nullSpace) {
    /** The terms of a fit often cancel, so coefficients that were rounded further would fit far worse. */
    private static final int SHOWN_DIGITS = 15;

    /** For a matrix and its sides. */
    void describe(Report report) {
        begin(report)
                .result(x, () -> x.columns() == 1 && x.rows() <= Plain.MAX_ROWS ? coefficients() : Plain.table("X", x))
                .line((norms.size() == 1 ? "residual norm: " : "residual norms: ")
                        + Arrays.stream(Plain.shown(norms.size(), Plain.MAX_COLUMNS))
                                .mapToObj(side -> side < 0 ? "..." : Plain.number(norms.get(side)))
                                .collect(Collectors.joining(", ")));
    }

    /**
     * For a table's columns.
     *
     * @param centred whether R² is about the response's mean, or else about zero
     */
    void describe(Report report, List<String> names, double rSquared, boolean centred) {
        begin(report.put("names", names))
                .put("rSquared", rSquared)
                .result(x, () -> table(names))
                .line(
                        freedom == 0
                                ? "no degrees of freedom are left, so there are no standard errors"
                                : "residual standard deviation: " + Plain.number(norms.get(0) / Math.sqrt(freedom))
                                        + " on " + freedom + (freedom == 1 ? " degree" : " degrees") + " of freedom")
                .line(
                        Double.isNaN(rSquared)
                                ? "R-squared: none, since the response does not vary"
                                : "R-squared: " + Plain.number(rSquared)
                                        + (centred ? "" : ", about zero, since there is no intercept"));
        if (rank < x.rows()) {
            report.lineWhenAsked(() -> dependences(names));
        }
    }

    private Report begin(Report report) {
        return report.put("x", x)
                .put("rank", rank)
                .put("ambiguous", ambiguous)
                .put("residualNorms", norms)
                .line(
                        rank == x.rows()
                                ? "One best fit (rank " + rank + ")."
                                : "Many best fits (rank " + rank + " for " + x.rows() + " unknowns), of which this is "
                                        + (shortest ? "the shortest." : "one."));
    }

    /** The last keys of the JSON. */
    void end(Report report) {
        report.putWhenAsked("standardErrors", errors).put("degreesOfFreedom", freedom);
    }

    private String coefficients() {
        Table known = errors.get();
        return IntStream.range(0, x.rows())
                .mapToObj(j -> "  x" + (j + 1) + " = " + estimate(j)
                        + (isUnknown(known, j) ? "" : ", standard error " + Plain.number(known.get(j, 0))))
                .collect(Collectors.joining("\n"));
    }

    private String estimate(int j) {
        if (x.get(j, 0) instanceof ComplexNumber complex) {
            return complex.toString(SHOWN_DIGITS);
        }
        return x.get(j, 0) instanceof Double value ? Plain.number(value, SHOWN_DIGITS) : Plain.number(x.get(j, 0));
    }

    private static boolean isUnknown(Table errors, int j) {
        return Double.isNaN(errors.get(j, 0).doubleValue());
    }

    private String table(List<String> names) {
        Table known = errors.get();
        List<List<String>> rows = new ArrayList<>(List.of(List.of("name", "estimate", "standard error")));
        for (int j : Plain.shown(x.rows(), Plain.MAX_NAMES)) {
            rows.add(
                    j < 0
                            ? List.of("...", "...", "...")
                            : List.of(
                                    Plain.shown(names.get(j)),
                                    estimate(j),
                                    isUnknown(known, j) ? "none" : Plain.number(known.get(j, 0))));
        }
        Object[] widths = IntStream.range(0, 3)
                .mapToObj(k ->
                        rows.stream().mapToInt(row -> row.get(k).length()).max().orElseThrow())
                .toArray();
        String format = "  %-" + widths[0] + "s  %" + widths[1] + "s  %" + widths[2] + "s";
        return rows.stream().map(row -> format.formatted(row.toArray())).collect(Collectors.joining("\n"))
                + (x.rows() > Plain.MAX_NAMES ? "\n  " + Plain.CUT_SHORT : "");
    }

    /** A line for each set of columns that null vectors link. A coefficient with a standard error is touched only by their rounding. */
    private String dependences(List<String> names) {
        Table vectors = nullSpace.get();
        Table known = errors.get();
        List<BitSet> sets = new ArrayList<>();
        for (int k = 0; k < vectors.columns(); k++) {
            BitSet set = new BitSet();
            for (int j = 0; j < vectors.rows(); j++) {
                set.set(j, vectors.get(j, k).doubleValue() != 0 && isUnknown(known, j));
            }
            List<BitSet> linked = sets.stream().filter(set::intersects).toList();
            sets.removeAll(linked);
            linked.forEach(set::or);
            sets.add(set);
        }
        return sets.stream()
                .map(set -> (set.cardinality() == 1
                                ? "this column is all zeros: "
                                : "these columns depend on one another: ")
                        + Plain.names(set.stream().mapToObj(names::get).toList()))
                .collect(Collectors.joining("\n"));
    }
}
