package io.dyad.io.internal.source;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Text in which each complex number is one word. MATLAB and Julia print 1 + 2i, and NumPy pads to 1. +2.j between brackets. Elsewhere, as
 * in MATLAB's literals, 1 -2i is two numbers.
 */
final class ClosedSums extends Reader {
    private static final Pattern SUM =
            Pattern.compile("(?<=[\\d.])( *+)([-+\u2212])( *+)((?:[\\d.,]++(?:[eE][-+]?\\d++)?)?+(?:im|i|j))\\b");

    private final BufferedReader text;
    private final Origin origin;
    private boolean bracketed;
    private boolean noted;
    private long number;
    private String line = "";
    private int at;

    ClosedSums(Reader text, Origin origin) {
        this.text = new BufferedReader(text);
        this.origin = origin;
    }

    static boolean hasSpacedSum(String text) {
        return SUM.matcher(text).results().anyMatch(sum -> !sum.group(3).isEmpty());
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (at == line.length()) {
            String next = text.readLine();
            if (next == null) {
                return -1;
            }
            number++;
            bracketed |= next.indexOf('[') >= 0
                    && !Input.isComment(next)
                    && SUM.matcher(next).find();
            line = (next.indexOf(' ') < 0 ? next : SUM.matcher(next).replaceAll(this::closed)) + "\n";
            at = 0;
        }
        int count = Math.min(length, line.length() - at);
        line.getChars(at, at += count, into, offset);
        return count;
    }

    private String closed(MatchResult sum) {
        if (sum.group(1).isEmpty()
                || !sum.group(3).isEmpty()
                || (bracketed && sum.group(4).endsWith("j"))) {
            return "$2$4";
        }
        if (!noted) {
            noted = true;
            origin.note(
                    "the space before " + Origin.quote(sum.group(2) + sum.group(4)) + " on line " + number
                            + " parts it from the number before, if spaces part the entries; leave it out for one complex number");
        }
        return Matcher.quoteReplacement(sum.group());
    }

    @Override
    public void close() {
        // The stream is the caller's.
    }
}
