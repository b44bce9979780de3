package io.dyad.io.internal.table;

import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.text.Kind;
import io.dyad.io.internal.text.Row;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What marks a row as a header. */
final class Headers {
    static final String COUNTS_FROM_ZERO = "it counts from 0 like a pandas header";

    private static final Pattern YEAR = Pattern.compile("(1[7-9]|20)\\d\\d|2100");

    /** Dates that are also numbers, such as 2024/01 and 20240105. */
    private static final Pattern DATE =
            Pattern.compile("(19|20)\\d\\d/\\d\\d?|\\d\\d?/(19|20)\\d\\d|(19|20)\\d\\d[01]\\d[0-3]\\d");

    private static final int JUDGED_CELLS = 20;

    private Headers() {}

    /** Names, perhaps with years among them, and no other number. A broken cell passes only where names outnumber such. */
    static boolean isWords(Row row, Numeral numeral) {
        int balance = 0;
        boolean years = false;
        boolean laterWord = false;
        // With no other name beside them, i and j are names unless they have a sign or complex numbers for neighbours.
        if (IntStream.range(row.start(), row.end())
                .allMatch(i -> Kind.isUnit(row.cell(i)) || Kind.isComplex(row.cell(i)))) {
            return row.width() > 0
                    && IntStream.range(row.start(), row.end()).noneMatch(i -> Kind.isComplex(row.cell(i)));
        }
        boolean broken = IntStream.range(0, Math.min(row.count, JUDGED_CELLS))
                .anyMatch(i -> asName(row, i, numeral) == Kind.BROKEN);
        for (int i = row.start(); i < row.end(); i++) {
            Kind kind = asName(row, i, numeral);
            if (kind == Kind.NUMBER && !isYear(row.cell(i))) {
                return false;
            }
            years |= kind == Kind.NUMBER;
            laterWord |= years && kind == Kind.WORD;
            balance += switch (kind) {
                // A constant beside formulas is one more of them.
                case WORD -> broken && row.cell(i).matches("(?i)pi|e|\u03C0") ? -1 : 1;
                case CODE -> row.width() > 1 ? 1 : -1;
                case SUSPECT -> row.cell(i).matches("[#%=]") ? 0 : -1;
                case BROKEN -> -1;
                case EMPTY, NUMBER -> 0;
            };
        }
        return (!years || (laterWord && row.width() > 2))
                && (balance > 0 || (balance == 0 && row.cell(row.start()).equals("#")));
    }

    private static Kind asName(Row row, int index, Numeral numeral) {
        return Kind.isUnit(row.cell(index)) ? Kind.WORD : Kind.of(row, index, numeral);
    }

    /** Whether the row names its columns by number, beyond doubt. */
    static boolean isNumbered(Row row, Row below, Numeral numeral) {
        if (below.end() != row.end()) {
            return false;
        }
        int corner = below.start();
        boolean labelled = Kind.of(below, corner, numeral) == Kind.WORD;
        if (row.start() == corner + 1) {
            // Under an empty corner, labels are words, quoted, or pandas' count from 0.
            return labelled
                    || (below.isQuoted(corner) && !below.isQuoted(corner + 1))
                    || (counts(row, corner + 1, 0) && below.cell(corner).equals("0"));
        }
        int from = corner + (labelled ? 1 : 0);
        if (row.start() != corner || from == row.end()) {
            return false;
        }
        boolean quoted = all(row, from, i -> row.isQuoted(i) && row.cell(i).matches("\\d+") && !below.isQuoted(i));
        boolean years = labelled
                && row.end() - from > 1
                && areYears(row, below, from)
                && counts(row, from, Integer.parseInt(row.cell(from)));
        return quoted || years;
    }

    /** How a first row of entries resembles a header, or empty. */
    static String resemblance(Row row, Row below, int from, boolean labelled) {
        if (below.end() != row.end()) {
            return "";
        }
        if (areYears(row, below, from)) {
            return "it looks like a header of years";
        }
        if (all(row, from, i -> isDate(row.cell(i)) && !isDate(below.cell(i)))) {
            return "it looks like a header of dates";
        }
        if (all(row, from, i -> row.cell(i).endsWith("%") && !below.cell(i).endsWith("%"))) {
            return "it alone is in percent, like a header of quantiles";
        }
        boolean decimalsBelow = !all(below, from, i -> below.cell(i).matches("[^.,]*"));
        boolean several = row.end() - from > 1;
        if (counts(row, from, 0) && (decimalsBelow || (several && labelled))) {
            return COUNTS_FROM_ZERO;
        }
        boolean rising = several
                && all(
                        row,
                        from,
                        i -> row.cell(i).matches("\\d{1,9}")
                                && (i == from || Integer.parseInt(row.cell(i)) > Integer.parseInt(row.cell(i - 1))));
        return labelled && rising && (decimalsBelow || counts(row, from, 1)) ? "it rises like a numbered header" : "";
    }

    static boolean isDate(String cell) {
        return DATE.matcher(cell).matches();
    }

    static boolean isYear(String cell) {
        return YEAR.matcher(cell).matches();
    }

    private static boolean areYears(Row row, Row below, int from) {
        return all(row, from, i -> isYear(row.cell(i))) && !all(below, from, i -> isYear(below.cell(i)));
    }

    static boolean counts(Row row, int from, int first) {
        return all(row, from, i -> row.cell(i).equals(Integer.toString(first + i - from)));
    }

    private static boolean all(Row row, int from, IntPredicate cell) {
        return IntStream.range(from, row.end()).allMatch(cell);
    }
}
