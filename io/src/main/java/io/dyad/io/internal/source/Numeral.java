package io.dyad.io.internal.source;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.CharBuffer;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Recognises one written number at a time, and holds it in Java's spelling. The grammar is checked here because the
 * parsers behind it also take NaN, hexadecimal and suffixes such as 1f, which in a table are slips of the finger.
 */
public final class Numeral {
    public static final int MAX_DIGITS = 10_000;
    public static final char NO_MARK = 0;

    /** Groups of three digits, or of two in India, then perhaps a decimal mark that is not the separator. */
    private static final Pattern GROUPED = Pattern.compile("([-+\u2212]?[1-9]\\d{0,2})([.,'\u2019_ \u00A0\u2009\u202F])"
            + "(\\d{3}(?:\\2\\d{3}){0,100}|(?<=,)(?:\\d\\d,){1,20}\\d{3})((?!\\2)[.,]\\d*)?");

    /** No spreadsheet's format is longer. */
    private static final int LONGEST_FORMATTED = 512;

    private final char[] spelling = new char[MAX_DIGITS + 32];

    /** The decimal mark that the user gave, if any. */
    private final char givenMark;

    /** Whether a number may have a {@link CellFormat}. In a program's source the same signs mean something else. */
    private final boolean formatted;

    /** The current number's imaginary part. Null if only real numbers are taken. */
    private @Nullable Numeral imaginary;

    private @Nullable CellFormat format;
    private boolean spaced;
    private int powerOfTen;
    private int length;
    private int slash;
    private boolean nonZero;
    private char mark;
    private boolean doubtful;

    private Numeral(char givenMark, boolean formatted) {
        this.givenMark = givenMark;
        this.formatted = formatted;
    }

    /** For what programs write. */
    public static Numeral plain() {
        return new Numeral(NO_MARK, false);
    }

    /** For a table's cells, which may be percentages, sums of money or mixed fractions too. */
    public static Numeral inTable(char givenMark) {
        return new Numeral(givenMark, true);
    }

    /** Has it take complex numbers too. The methods that give a value then give the real part. */
    public Numeral complexIf(boolean complex) {
        imaginary = complex ? new Numeral(givenMark, false) : null;
        return this;
    }

    /** The imaginary part, where complex numbers are taken. */
    Numeral imaginary() {
        Numeral part = Objects.requireNonNull(imaginary);
        part.powerOfTen = powerOfTen;
        return part;
    }

    /** The decimal mark that the number has, or that its thousands separators imply. */
    public char mark() {
        return mark;
    }

    /** Whether that mark could as well separate thousands, as in 1,234. */
    public boolean isDoubtful() {
        return doubtful;
    }

    public boolean isBracketed() {
        return format != null && format.bracketed();
    }

    /** How much the number looks like two that a delimiter should have parted; 0 for nearly all. */
    public int oddness() {
        return slash >= 0 && mark == ',' ? 2 : spaced || (format != null && format.mixed()) ? 1 : 0;
    }

    /** Multiplies the current number, exactly. */
    public void scaleByPowerOfTen(int exponent) {
        powerOfTen += exponent;
    }

    public boolean scan(String text) {
        return scan(text.toCharArray(), 0, text.length());
    }

    /** Whether the characters are a number. If so, it becomes the current one. */
    public boolean scan(char[] text, int from, int to) {
        if (to - from > spelling.length) {
            return false;
        }
        format = null;
        spaced = false;
        powerOfTen = 0;
        if (imaginary != null) {
            ComplexParts parts = ComplexParts.of(text, from, to);
            if (parts != null) {
                return scanComplex(parts, imaginary);
            }
            imaginary.scan("0");
        }
        return scanBare(text, from, to)
                || (formatted
                        && to > from
                        && to - from <= LONGEST_FORMATTED
                        && !Character.isLetter(text[from])
                        && scanFormatted(new String(text, from, to - from)));
    }

    /** A fraction before i is refused, since the i could belong to its denominator. */
    private boolean scanComplex(ComplexParts parts, Numeral other) {
        if (!scanBare(parts.real().toCharArray(), 0, parts.real().length())
                || !other.scan(parts.imaginary())
                || other.slash >= 0
                || spaced
                || other.spaced) {
            return false;
        }
        if (other.mark != NO_MARK) {
            doubtful = other.doubtful && (doubtful || mark == NO_MARK);
            mark = mark == NO_MARK ? other.mark : mark;
        }
        return other.mark == NO_MARK || other.mark == mark;
    }

    private boolean scanFormatted(String cell) {
        CellFormat found = CellFormat.of(cell);
        format = found;
        powerOfTen = found.percent() ? -2 : 0;
        return scanBare(found.bare().toCharArray(), 0, found.bare().length());
    }

    private boolean scanBare(char[] text, int from, int to) {
        if (scanPlain(text, from, to) && (givenMark == NO_MARK || mark == NO_MARK || mark == givenMark)) {
            doubtful &= givenMark == NO_MARK;
            return true;
        }
        return scanGrouped(text, from, to);
    }

    private boolean scanGrouped(char[] text, int from, int to) {
        Matcher grouped = GROUPED.matcher(CharBuffer.wrap(text, from, to - from));
        if (!grouped.matches() || grouped.group(2).charAt(0) == givenMark) {
            return false;
        }
        String separator = grouped.group(2);
        String plain = grouped.group(1)
                + grouped.group(3).replace(separator, "")
                + Objects.requireNonNullElse(grouped.group(4), "");
        boolean valid = scanPlain(plain.toCharArray(), 0, plain.length());
        mark = separator.equals(",") ? '.' : separator.equals(".") ? ',' : mark;
        doubtful = false;
        spaced = separator.equals(" ");
        return valid && (givenMark == NO_MARK || mark == NO_MARK || mark == givenMark);
    }

    private boolean scanPlain(char[] text, int from, int to) {
        length = 0;
        slash = -1;
        nonZero = false;
        mark = NO_MARK;
        doubtful = false;
        int at = scanDecimal(text, from, to);
        if (at >= 0 && at < to && (text[at] == '/' || text[at] == '\u2044')) {
            slash = length;
            // Julia doubles the slash.
            at = scanDecimal(text, at + (at + 1 < to && text[at + 1] == '/' ? 2 : 1), to);
        }
        return at == to;
    }

    /** Returns where the decimal ends, or −1 if there is none. */
    private int scanDecimal(char[] text, int from, int to) {
        int start = scanSign(text, from, to);
        int at = scanDigits(text, start, to);
        int whole = at - start;
        int fractional = 0;
        if (at < to && (text[at] == '.' || text[at] == ',')) {
            if (mark != NO_MARK && mark != text[at]) {
                return -1;
            }
            mark = text[at];
            spelling[length++] = '.';
            int end = scanDigits(text, at + 1, to);
            fractional = end - at - 1;
            at = end;
            doubtful = fractional == 3 && whole >= 1 && whole <= 3 && text[start] != '0' && at == to;
        }
        if (whole + fractional == 0 || (mark == ',' && text[at - 1] == ',')) {
            return -1;
        }
        for (int i = start; i < at && !nonZero; i++) {
            nonZero = text[i] >= '1';
        }
        if (at < to && ((text[at] | 0x20) == 'e' || (text[at] | 0x20) == 'd')) {
            spelling[length++] = 'e';
            int digits = scanSign(text, at + 1, to);
            at = scanDigits(text, digits, to);
            return at == digits ? -1 : at;
        }
        return at;
    }

    private int scanSign(char[] text, int at, int to) {
        if (at == to || !(text[at] == '+' || isMinus(text[at]))) {
            return at;
        }
        spelling[length++] = text[at] == '+' ? '+' : '-';
        return at + 1;
    }

    /** The hyphen, the minus sign, and the dashes that word processors put for them. */
    static boolean isMinus(char c) {
        return c == '-' || c == '\u2212' || (c >= '\u2010' && c <= '\u2013') || c == '\uFF0D';
    }

    private int scanDigits(char[] text, int from, int to) {
        int at = from;
        while (at < to && text[at] >= '0' && text[at] <= '9') {
            at++;
        }
        System.arraycopy(text, from, spelling, length, at - from);
        length += at - from;
        return at;
    }

    public double toDouble() throws Refused {
        double value;
        if (slash < 0 && powerOfTen == 0) {
            value = JavaDoubleParser.parseDouble(spelling, 0, length);
        } else {
            Fraction fraction = toFraction();
            value = new BigDecimal(fraction.numerator)
                    .divide(new BigDecimal(fraction.denominator), new MathContext(60))
                    .doubleValue();
            nonZero = fraction.numerator.signum() != 0;
        }
        if (Double.isInfinite(value) || (value == 0 && nonZero)) {
            throw new Refused("is outside the range of a double, whose magnitudes run from 4.9e-324 to 1.8e308");
        }
        return value;
    }

    public Fraction toFraction() throws Refused {
        Fraction top = decimal(0, slash < 0 ? length : slash, powerOfTen);
        if (slash < 0) {
            return top;
        }
        Fraction bottom = decimal(slash, length, 0);
        if (bottom.numerator.signum() == 0) {
            throw new Refused("divides by zero");
        }
        BigInteger sign = BigInteger.valueOf(bottom.numerator.signum());
        return new Fraction(
                top.numerator.multiply(bottom.denominator).multiply(sign),
                top.denominator.multiply(bottom.numerator.abs()));
    }

    private Fraction decimal(int from, int to, int exponent) throws Refused {
        try {
            BigDecimal value = new BigDecimal(spelling, from, to - from).scaleByPowerOfTen(exponent);
            if (Math.abs((long) value.scale()) <= MAX_DIGITS
                    && value.precision() - (long) value.scale() <= MAX_DIGITS) {
                return Fraction.of(value);
            }
        } catch (NumberFormatException | ArithmeticException exponentPastAnInt) {
            // Refused below, like any other number that is too large.
        }
        throw new Refused("is past the limit of " + MAX_DIGITS + " digits on either side of the decimal mark");
    }

    /** A value with a positive denominator, not reduced. */
    public record Fraction(BigInteger numerator, BigInteger denominator) {
        static Fraction of(BigDecimal value) {
            return value.scale() <= 0
                    ? new Fraction(value.toBigInteger(), BigInteger.ONE)
                    : new Fraction(value.unscaledValue(), BigInteger.TEN.pow(value.scale()));
        }
    }

    /** A well-formed number that cannot be used. The message follows the number in a sentence. */
    public static final class Refused extends Exception {
        private static final long serialVersionUID = 1;

        public Refused(String predicate) {
            super(predicate);
        }
    }
}
