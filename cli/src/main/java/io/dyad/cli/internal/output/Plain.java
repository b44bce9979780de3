package io.dyad.cli.internal.output;

import io.dyad.Determinant;
import io.dyad.complex.ComplexDeterminant;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Output for people: aligned, counted from 1, to six digits, and cut short when large. */
public final class Plain {
    public static final int DIGITS = 6;

    public static final int MAX_ROWS = 20;
    public static final int MAX_COLUMNS = 10;
    public static final int MAX_NAMES = 200;
    public static final String CUT_SHORT = "(cut short; --json or -o FILE gives everything)";

    private static final int GAP = -1;

    /** A term this much smaller than its neighbours is shown as the zero that it stands for. */
    public static final double NOISE = 1e-14;

    private static final Pattern PLACE =
            Pattern.compile("(?<=row |column |pivot |step |\\(|\\d, )\\d+(?=.*\\(counted from 0\\))");

    private Plain() {}

    public static String number(Number value) {
        if (value instanceof BigFraction fraction) {
            return fraction.toString().replace(" ", "");
        }
        return value instanceof ComplexNumber complex ? complex.toString(DIGITS) : number(value.doubleValue(), DIGITS);
    }

    public static String number(double value, int digits) {
        return Double.isFinite(value) ? number(new BigDecimal(value), digits) : Double.toString(value);
    }

    public static String number(BigDecimal value, int digits) {
        BigDecimal rounded = value.round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= -4 && exponent < Math.max(digits, 6)
                ? rounded.toPlainString()
                : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
    }

    public static String indexes(String prefix, int[] indexes) {
        return indexes.length == 0
                ? "none"
                : Arrays.stream(shown(indexes.length, 2 * MAX_ROWS))
                        .mapToObj(k -> k == GAP ? "..." : prefix + (indexes[k] + 1))
                        .collect(Collectors.joining(", "));
    }

    /** Names from a file, of which a very long list is cut short. */
    public static String names(List<String> names) {
        return Arrays.stream(shown(names.size(), MAX_NAMES))
                .mapToObj(k -> k == GAP ? "..." : shown(names.get(k)))
                .collect(Collectors.joining(", "));
    }

    /** Text from a file, with nothing in it that could steer a terminal. */
    public static String shown(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }

    /** The first and the last of many indexes, with a negative one for the gap. */
    public static int[] shown(int count, int most) {
        return count <= most
                ? IntStream.range(0, count).toArray()
                : IntStream.rangeClosed(0, most)
                        .map(k -> k < most - 2 ? k : k == most - 2 ? GAP : count - 1 - most + k)
                        .toArray();
    }

    public static String table(String title, Table table) {
        int[] rows = shown(table.rows(), MAX_ROWS);
        int[] columns = shown(table.columns(), MAX_COLUMNS);
        StringBuilder[] lines = new StringBuilder[columns.length == 0 ? 0 : rows.length];
        Arrays.setAll(lines, i -> new StringBuilder());
        for (int j : columns) {
            List<String> cells = Arrays.stream(rows)
                    .mapToObj(i -> i == GAP || j == GAP ? "..." : number(table.get(i, j)))
                    .toList();
            int width = cells.stream().mapToInt(String::length).max().orElse(0);
            for (int i = 0; i < lines.length; i++) {
                lines[i].append(" ".repeat(2 + width - cells.get(i).length())).append(cells.get(i));
            }
        }
        boolean cut = table.rows() > MAX_ROWS || table.columns() > MAX_COLUMNS;
        return title + " (" + table.rows() + "x" + table.columns() + "):"
                + Arrays.stream(lines).map(line -> "\n" + line).collect(Collectors.joining())
                + (cut ? "\n  " + CUT_SHORT : "");
    }

    /** Joins terms such as 2 and −3·x4 into "2 - 3 x4", leaving out zeros. An empty name marks the constant. */
    public static String sum(List<Number> coefficients, List<String> names) {
        StringBuilder text = new StringBuilder();
        for (int k = 0; k < names.size(); k++) {
            String number = number(coefficients.get(k));
            if (coefficients.get(k) instanceof ComplexNumber complex
                    && complex.hasBothParts()
                    && !names.get(k).isEmpty()) {
                number = "(" + number + ")";
            }
            boolean negative = number.startsWith("-");
            String magnitude = negative ? number.substring(1) : number;
            if (!magnitude.equals("0")) {
                text.append(text.isEmpty() ? (negative ? "-" : "") : negative ? " - " : " + ");
                text.append(
                        names.get(k).isEmpty()
                                ? magnitude
                                : magnitude.equals("1") ? names.get(k) : magnitude + " " + names.get(k));
            }
        }
        return text.isEmpty() ? "0" : text.toString();
    }

    /** The library counts places from 0, and says so; the command's messages count from 1. */
    public static String countedFromOne(String message) {
        return PLACE.matcher(message)
                .replaceAll(place -> Long.toString(Long.parseLong(place.group()) + 1))
                .replace(" (counted from 0)", "");
    }

    /** Whether its modulus neither overflows nor underflows to zero. */
    public static boolean isInRange(ComplexDeterminant determinant) {
        double modulus = determinant.value().abs();
        return determinant.phase().abs() == 0 || (Double.isFinite(modulus) && modulus != 0);
    }

    /** Whether its value neither overflows nor underflows to zero. */
    public static boolean isInRange(Determinant determinant) {
        double value = determinant.value();
        return determinant.sign() == 0 || (Double.isFinite(value) && value != 0);
    }
}
