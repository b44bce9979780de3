package io.dyad.io.internal.text;

import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Numeral;
import io.dyad.io.internal.source.Origin;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a cell holds. */
public enum Kind {
    EMPTY,
    NUMBER,

    /** A name, a date or anything else that belongs in a header or among labels. */
    WORD,

    /** Such as 2a: a name beside other names, and a slip when it is alone. */
    CODE,

    /** Within a slip of a number, but perhaps a label such as 10-20. */
    SUSPECT,

    /** It stands where a number should be: a missing value, a formula, or the dots of a gap. */
    BROKEN;

    /** A spreadsheet's error values, in its languages. Nearly all end in a mark, but those for "not available" do not. */
    private static final String ERROR_VALUE =
            "#([\u00A1\u00BF]?\\p{L}[\\p{L}\\p{M}/0_.]*+[!?\uFF01\uFF1F]|\\p{Lu}/\\p{Lu}|(?i:n/a)"
                    + "|NV|NA|YOK|Error|GETTING_DATA|HI\u00C1NYZIK|NEN\u00CD_K_DISPOZICI|NEDOSTUPN\u00DD)|Err:\\d++";

    /** What R, Python and spreadsheets write where a number is missing. Na is sodium. */
    private static final Pattern MISSING =
            Pattern.compile("(?i:[-+]?(nan|inf|infinity|\u221E)|n/a|null|none)|NA|na|<NA>|" + ERROR_VALUE);

    private static final Pattern GAP = Pattern.compile("\\.{2,}+|[\u2026\u22EE\u22EF\u22F1]++");

    private static final String TIME = "\\d\\d?:\\d\\d(:\\d\\d([.,]\\d++)?)?( ?[AP]M|Z|[-+]\\d\\d:?\\d\\d)?";
    private static final String DATE =
            "(19|20)\\d\\d-\\d\\d|\\d{4}(?<mark>[-/.])\\d\\d?\\k<mark>\\d\\d?|\\d\\d?[-/]\\d\\d?[-/](\\d\\d){1,2}"
                    + "|\\d\\d?\\. ?\\d\\d?\\. ?\\d{4}|\\d\\d?\\.\\d\\d?\\.\\d\\d|\\d{4}[- ]?[QHMW]\\d\\d?";

    /** Dates and times, the labels that R prints, and names such as I1, O2 and #3. */
    private static final Pattern NAME =
            Pattern.compile("(" + DATE + ")([ T]" + TIME + ")?|" + TIME + "|\\[(,\\d++|\\d++,)]|[IO#]\\d++");

    private static final String FUNCTION =
            "(?i:sqrt|cbrt|exp|ln|log(2|10)?|(a|arc)?(sin|cos|tan|cot)h?|abs|pow|power|gamma|factorial|erf|rational|pi)\\h*+[(\\[]";

    /** A cell's formula, or arithmetic on constants. With an unknown in it, as in log(x), it is a name. */
    private static final Pattern FORMULA =
            Pattern.compile("=[-+(\"$\\w][^=]*+|[A-Z]++\\([A-Z]++\\d++:[A-Z]++\\d++\\)|-?sqrt\\d++|[-\u2212]" + FUNCTION
                    + ".*+|(?=.*(?i:[\\d\u03C0]|pi))(?=.*([*^\u221A]|[\\d)]\\+\\d|[a-zA-Z]\\w*+[(\\[]|\\d(pi|\u03C0)|(pi|\u03C0)\\h*+[-+/]|[-+/\u2212](pi|\u03C0)))"
                    + "(" + FUNCTION
                    + "|\\b(Math|math|np)\\.|(?i:pi)|e\\^|[-+*/^.,()\\[\\]\\d\\h\u2212\u221A\u03C0])++");

    private static final Pattern COMPLEX =
            Pattern.compile("\\(?([-+.\\deE\\h]*\\d\\.?(i|j|im)|([-+.\\deE]*[\\d.]\\h*)?[-+]\\h*[ij])\\)?");

    /** The imaginary unit, which is a name too. */
    private static final Pattern UNIT = Pattern.compile("[-+]?[ij]");

    private static final Pattern NUMBERED = Pattern.compile("\\d++[a-zA-Z&&[^fFlLIoOij]]|[lo]\\d++");

    /** Look-alike letters, stray punctuation, or one letter after a digit. */
    private static final Pattern MISTYPED = Pattern.compile(
            "(?=.*\\d)[\\P{L}OolI]*|\\P{L}*\\d\\P{L}*(\\p{L}\\P{L}*|[eEdD]\\P{L}*\\p{L}\\P{L}*)|[^\\p{L}\\d]+");

    private static final int JUDGED_LENGTH = 64;

    public static Kind of(Row row, int index, Numeral numeral) {
        if (row.isEmpty(index) || row.scan(index, numeral)) {
            return row.isEmpty(index) ? EMPTY : NUMBER;
        }
        String cell = start(row.cell(index));
        if ((index == 0 && row.labelled) || NAME.matcher(cell).matches()) {
            return WORD;
        }
        if (Stream.of(MISSING, GAP, FORMULA, COMPLEX)
                .anyMatch(pattern -> pattern.matcher(cell).matches())) {
            return BROKEN;
        }
        return NUMBERED.matcher(cell).matches() ? CODE : MISTYPED.matcher(cell).matches() ? SUSPECT : WORD;
    }

    public boolean isName() {
        return this == WORD || this == CODE;
    }

    public static boolean isMissing(String cell) {
        return MISSING.matcher(cell).matches();
    }

    public static boolean isUnit(String cell) {
        return UNIT.matcher(cell).matches();
    }

    /** Whether it is a complex number that could not be a name. */
    public static boolean isComplex(String cell) {
        return COMPLEX.matcher(start(cell)).matches();
    }

    /** Whether these are the dots of a display that leaves entries out. */
    public static boolean isGap(String cell) {
        return GAP.matcher(cell).matches();
    }

    /** Why a cell is no entry. */
    public static String fault(String cell) {
        if (cell.isEmpty()) {
            return "the cell is empty; write 0 for a zero";
        }
        return Origin.quote(cell)
                + (cell.length() > Numeral.MAX_DIGITS
                        ? " is past the limit of " + Numeral.MAX_DIGITS + " digits"
                        : isMissing(cell)
                                ? " is not a finite number"
                                : isGap(cell)
                                        ? " shows that " + Cells.CUT_SHORT
                                        : isUnit(cell)
                                                        || (isComplex(cell)
                                                                && Numeral.plain()
                                                                        .complexIf(true)
                                                                        .scan(cell))
                                                ? " is complex" + Entries.READ_COMPLEX
                                                : FORMULA.matcher(start(cell)).matches()
                                                        ? " is not a number but a formula; write its value"
                                                        : " is not a number");
    }

    private static String start(String cell) {
        return cell.substring(0, Math.min(cell.length(), JUDGED_LENGTH));
    }
}
