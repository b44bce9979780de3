package io.dyad.io.internal.source;

import org.jspecify.annotations.Nullable;

/** The two parts of a cell such as 1+2i, -i, 2im or (1+2j), as text that is yet to be checked. */
record ComplexParts(String real, String imaginary) {
    /** Null unless the characters end in the imaginary unit. */
    static @Nullable ComplexParts of(char[] text, int from, int to) {
        int brackets = to - from > 2 && text[from] == '(' && text[to - 1] == ')' ? 1 : 0;
        int start = from + brackets;
        int unit = to - brackets - 1;
        if (unit > start && text[unit] == 'm' && text[unit - 1] == 'i') {
            unit--;
        } else if (unit < start || (text[unit] != 'i' && text[unit] != 'j')) {
            return null;
        }
        int sign = unit - 1;
        while (sign > start && (!isSign(text[sign]) || "eEdD".indexOf(text[sign - 1]) >= 0)) {
            sign--;
        }
        sign = Math.max(sign, start);
        boolean signed = isSign(text[sign]);
        String size =
                new String(text, sign, unit - sign).substring(signed ? 1 : 0).strip();
        if (size.isEmpty() && to - brackets - unit > 1) {
            return null;
        }
        String real = new String(text, start, sign - start).strip();
        // NumPy's savetxt has written +- for a minus.
        if (real.length() > 1 && real.endsWith("+") && text[sign] == '-') {
            real = real.substring(0, real.length() - 1);
        }
        return new ComplexParts(
                real.isEmpty() ? "0" : real, (signed ? text[sign] : '+') + (size.isEmpty() ? "1" : size));
    }

    private static boolean isSign(char c) {
        return c == '+' || Numeral.isMinus(c);
    }
}
