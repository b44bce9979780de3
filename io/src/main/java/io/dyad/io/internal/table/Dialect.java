package io.dyad.io.internal.table;

import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Rows;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's delimiter, found by trying each on the start of the file.
 *
 * @param doubt a note on another reading that fits as well, or empty
 */
record Dialect(char delimiter, String doubt) {
    /** In the order that wins a tie: where semicolons or tabs work, commas are decimal ones. */
    static final char[] CANDIDATES = {'\t', ';', ',', '|', Rows.BLANKS};

    private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([,;\t| ])\"?[\r\n]");

    /** A second cell such as 05, which no program writes for an integer. */
    private static final Pattern SPLIT_DECIMAL = Pattern.compile("(?m)^\\h*+-?\\d++,0\\d++\\h*+$");

    private static final Pattern THOUSANDS_AND_DECIMALS = Pattern.compile("\\d[.,\\h]\\d{3}[.,]\\d");
    private static final Pattern SMALL_SQUARE = Pattern.compile("(\\s*+-?\\d++,(?!\\d{3}\\b)\\d++){2}\\s*+");

    /** The blanks between cells, where columns are set apart by several, or where one is part of a mixed fraction. */
    private static final Pattern WIDE_GAP = Pattern.compile("(?<=\\S)\\h{2,}+(?=\\S)");

    private static final Pattern GAP_BESIDE_FRACTIONS =
            Pattern.compile("(?<=\\S)\\h++(?!\\d++/)(?=\\S)|(?<=/\\d{1,9})\\h++(?=\\S)");

    private static final Pattern LABEL_AND_NUMBER = Pattern.compile("\\PL*+\\pL.* \\S*\\d");

    /** What may follow a space inside a number. */
    private static final Pattern LATER_PART = Pattern.compile("\\d{3}(?!\\d)|\\d++/|[%\\p{Sc}\u00BC-\u00BE]");

    /** The one that the user or the file's first line has named, if either has. */
    static @Nullable Dialect declared(Input input) throws IOException {
        Matcher declared = DECLARED.matcher(input.sample());
        Character given = input.choices.delimiter();
        return given != null || declared.lookingAt()
                ? new Dialect(given != null ? given : declared.group(1).charAt(0), "")
                : null;
    }

    static Dialect of(Input input) throws IOException {
        Dialect declared = declared(input);
        if (declared != null) {
            return declared;
        }
        String sample = input.sample();
        Numeral numeral = input.choices.numeral();
        Survey best = new Survey(input.origin, sample, CANDIDATES[0], numeral, 2);
        for (char candidate : Arrays.copyOfRange(CANDIDATES, 1, CANDIDATES.length)) {
            Survey next = new Survey(input.origin, sample, candidate, numeral, 2);
            best = next.beats(best) ? next : best;
        }
        if (best.soundRows == 0) {
            return new Dialect(fallback(sample, numeral), "");
        }
        return switch (best.delimiter) {
            case ',' -> withCommas(input, best, numeral);
            case Rows.BLANKS -> withBlanks(input, best, numeral);
            case ';' -> new Dialect(';', SemicolonRows.doubtOfTable(input));
            default -> new Dialect(best.delimiter, "");
        };
    }

    private static Dialect withCommas(Input input, Survey split, Numeral numeral) throws IOException {
        // Three cells or more are one number only if the second is a group of digits.
        if (split.first.end() > 2
                && split.first.scan(0, numeral)
                && !split.first.cell(1).matches("\\d{2,3}")) {
            return new Dialect(',', "");
        }
        String sample = input.sample();
        if (split.headerLine == 0
                && LABEL_AND_NUMBER.matcher(split.first.cell(0)).matches()) {
            Survey blanks = new Survey(input.origin, sample, Rows.BLANKS, numeral, 2);
            if (blanks.even && blanks.soundRows >= split.soundRows) {
                return new Dialect(
                        ',',
                        taken(blanks, "cells between commas; --delimiter space reads the commas as part of numbers"));
            }
        }
        char mark = input.choices.decimalMark();
        if (mark == ',' || (mark != '.' && input.metDecimalCommas)) {
            Survey decimals = new Survey(input.origin, sample, ';', input.choices.numeral(','), 1);
            if (decimals.even && decimals.first.end() == 1) {
                return new Dialect(
                        ';',
                        mark == ','
                                ? ""
                                : taken(
                                        decimals,
                                        "one number, since an earlier file had decimal commas; --delimiter comma splits it"));
            }
        }
        Survey whole = new Survey(input.origin, sample, '\t', numeral, 1);
        Matcher zero = SPLIT_DECIMAL.matcher(sample);
        if (mark != '.' && whole.even && whole.soundRows >= split.soundRows && zero.find()) {
            throw input.origin.error(
                    sample.substring(0, zero.end()).lines().count(),
                    1,
                    Origin.quote(zero.group())
                            + " may be one number or two: --delimiter comma makes it two, --decimal comma a decimal, and --decimal point with --delimiter tab thousands");
        }
        // Four small integers are far more often a square matrix than two decimals.
        boolean trusted = split.headerLine > 0 || SMALL_SQUARE.matcher(sample).matches();
        return trusted && split.even
                ? new Dialect(',', "")
                : weigh(
                        split,
                        whole,
                        sample,
                        "--delimiter tab makes it one number, and --delimiter comma confirms the reading");
    }

    private static Dialect withBlanks(Input input, Survey split, Numeral numeral) throws IOException {
        if (IntStream.range(1, split.first.count)
                .noneMatch(i -> LATER_PART.matcher(split.first.cell(i)).lookingAt())) {
            return new Dialect(Rows.BLANKS, "");
        }
        String sample = input.sample();
        boolean tabs = sample.indexOf('\t') >= 0;
        Survey whole = new Survey(input.origin, sample, '\t', numeral, 1);
        Dialect dialect = weigh(
                split,
                whole,
                sample,
                "--delimiter tab keeps a space inside a number, and --delimiter space confirms the reading");
        for (Pattern gap : List.of(WIDE_GAP, GAP_BESIDE_FRACTIONS)) {
            if (dialect.doubt.isEmpty() && !tabs && sample.contains(gap == WIDE_GAP ? "  " : "/")) {
                Survey wider = new Survey(input.origin, gap.matcher(sample).replaceAll("\t"), '\t', numeral, 1);
                if (fitsOtherwise(split, wider)) {
                    return new Dialect(
                            Rows.BLANKS,
                            taken(
                                    wider,
                                    split.first.end()
                                            + " cells; --delimiter space confirms that, and if a number has a space inside, part the columns with tabs"));
                }
            }
        }
        Survey commas = new Survey(input.origin, sample, ',', numeral, 2);
        if (dialect.doubt.isEmpty() && commas.even && commas.soundRows >= split.soundRows) {
            return new Dialect(
                    Rows.BLANKS,
                    taken(commas, "cells between spaces; --delimiter comma reads the spaces as part of numbers"));
        }
        return dialect;
    }

    /** Between splitting a line and leaving its numbers whole. The second wins only where the first cannot be right. */
    private static Dialect weigh(Survey split, Survey whole, String sample, String advice) {
        if (whole.even
                && whole.soundRows >= split.soundRows
                && !split.even
                && THOUSANDS_AND_DECIMALS.matcher(sample).find()) {
            return new Dialect(
                    '\t',
                    taken(
                            whole,
                            "having separators for thousands, since the lines split unevenly otherwise; --delimiter tab confirms that"));
        }
        return new Dialect(
                split.delimiter,
                fitsOtherwise(split, whole) ? taken(whole, split.first.end() + " cells; " + advice) : "");
    }

    private static boolean fitsOtherwise(Survey split, Survey whole) {
        return whole.even && whole.soundRows >= split.soundRows && whole.first.end() < split.first.end();
    }

    private static String taken(Survey survey, String reading) {
        return survey.first.preview() + " on line " + survey.first.line + " was taken for " + reading;
    }

    /** With no sound row to go by, the delimiter that the last line has gives the most telling error. */
    private static char fallback(String sample, Numeral numeral) {
        String last = sample.lines()
                .filter(line -> !line.isBlank())
                .reduce("", (earlier, later) -> later)
                .strip();
        for (char candidate : CANDIDATES) {
            if (last.indexOf(candidate) >= 0) {
                return numeral.scan(last) ? '\t' : candidate;
            }
        }
        return ',';
    }
}
