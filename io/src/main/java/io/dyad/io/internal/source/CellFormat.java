package io.dyad.io.internal.source;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number without what a spreadsheet's cell format puts around it.
 *
 * @param bare the digits, with their sign
 * @param bracketed whether it is negative by parentheses, as accountants write
 * @param mixed whether it was a whole number and a fraction, which are now one fraction
 */
record CellFormat(String bare, boolean percent, boolean bracketed, boolean mixed) {
    private static final Pattern CURRENCY =
            Pattern.compile("([-+\u2212(]?)\\h*\\p{Sc}\\h*(?!0\\d)([^\\p{Sc}%]+)|([^\\p{Sc}%]+?)\\h*\\p{Sc}(\\)?)");
    private static final Pattern NEGATED = Pattern.compile("\\(\\h*([\\d.][^()]*?)\\h*\\)(%?)|([\\d.].*)[-\u2212]");
    private static final Pattern MIXED = Pattern.compile("([-+\u2212]?)(\\d{1,9})\\h+(\\d{1,9})[/\u2044](\\d{1,9})");

    /** The characters for a half, a third and so on. */
    private static final Pattern FRACTION_SIGN = Pattern.compile("(\\d?)\\h?([\u00BC-\u00BE\u2150-\u215E])");

    static CellFormat of(String cell) {
        String text = cell;
        Matcher currency = CURRENCY.matcher(text);
        if (currency.matches()) {
            text = currency.group(1) != null
                    ? currency.group(1) + currency.group(2)
                    : currency.group(3) + currency.group(4);
            // An accountant's zero is a dash.
            text = text.equals("-") ? "0" : text;
        }
        Matcher negated = NEGATED.matcher(text);
        boolean bracketed = negated.matches() && negated.group(1) != null;
        if (negated.matches()) {
            text = "-" + (bracketed ? negated.group(1) + negated.group(2) : negated.group(3));
        }
        boolean percent = text.endsWith("%");
        if (percent) {
            text = text.replaceFirst("\\h?%$", "");
        }
        text = FRACTION_SIGN
                .matcher(text)
                .replaceFirst(sign -> (sign.group(1).isEmpty() ? "" : "$1 ")
                        + Normalizer.normalize(sign.group(2), Normalizer.Form.NFKC));
        Matcher mixed = MIXED.matcher(text);
        if (!mixed.matches() || Long.parseLong(mixed.group(3)) >= Long.parseLong(mixed.group(4))) {
            return new CellFormat(text, percent, bracketed, false);
        }
        long numerator =
                Long.parseLong(mixed.group(2)) * Long.parseLong(mixed.group(4)) + Long.parseLong(mixed.group(3));
        return new CellFormat(mixed.group(1) + numerator + "/" + mixed.group(4), percent, bracketed, true);
    }
}
