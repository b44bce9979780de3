package io.dyad.io.internal.literal;

import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.text.Grid;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A matrix in brackets, as a program's source has it, perhaps in an assignment or a call. */
public final class Literal implements Format {
    /** A header such as "[kg],[m]" or R's "[,1]" is no literal. Dyad puts the size first, Julia the type of the entries, and Commons Math the class. */
    private static final Pattern OPENING = Pattern.compile(
            "(?:[\\w.]++\\h*+=\\s*+)?(?:(?<call>[\\w.]++)\\(\\s*+)?"
                    + "(?:(?<rows>\\d{1,10}+)x(?<columns>\\d{1,10}+)\\h++(?=\\[)|\\w*Matrix(?=\\{\\{))?"
                    + "(?<type>(?:Big|U)?(?:Float|Int|Bool|Real|Rational)\\d*+(?:\\{\\w++})?(?=\\[))?"
                    + "[\\[{](?=\\s*+([-+.\\d\\[\\]{}#%\u2212]|\"-?\\d++(/\\d++)?\"|\\(-?\\d[-+.\\de]*j\\)|[ij][\\h,;]*+[-\\d\\]]|[Tt]rue\\b|[Ff]alse\\b))");

    /** The functions that return their argument's entries as they are. */
    private static final Pattern CONSTRUCTOR = Pattern.compile(
            "(?i)(\\w++\\.)*+((as_?|any|nd|dense|sparse|immutable|mutable|simple|create|real|float|double|long|cs[rc]_|coo_|lil_)*+(array|matrix|tensor)"
                    + "|mat|vector|dataframe|series|constant|double|single|full|sparse|sym|vpa|of)");

    /** A comment, or a prompt of Python that asks for no literal itself. */
    private static final Pattern COMMENT =
            Pattern.compile("\\s*+([#%].*+|(>>>|In \\[\\d++]:)([^\\[\\r\\n]*+(?=\\R))?|Out\\[\\d++]:)");

    @Override
    public boolean recognises(Input input) throws IOException {
        return opening(input.sample()).lookingAt();
    }

    private static Matcher opening(String sample) {
        int at = 0;
        for (Matcher comment = COMMENT.matcher(sample);
                comment.region(at, sample.length()).lookingAt(); ) {
            at = comment.end();
        }
        while (at < sample.length() && Character.isWhitespace(sample.charAt(at))) {
            at++;
        }
        return OPENING.matcher(sample).region(at, sample.length());
    }

    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        Matcher opening = opening(input.sample());
        String call = opening.lookingAt() ? opening.group("call") : null;
        if (call != null && !CONSTRUCTOR.matcher(call).matches()) {
            throw input.origin.error(
                    input.sample().substring(0, opening.end("call")).lines().count(),
                    0,
                    Origin.quote(call) + " may change the entries; a file holds one matrix and no arithmetic");
        }
        if (input.sample().lines().anyMatch(Input::opensBlockComment)) {
            input.origin.note("the lines of a block comment were read as any others; delete those that are numbers");
        }
        Grid<T> grid = new LiteralParser<>(input, entries, call != null).parse(opening.end());
        return opening.group("rows") == null
                ? grid.finish()
                : grid.finish(Long.parseLong(opening.group("rows")), Long.parseLong(opening.group("columns")));
    }
}
