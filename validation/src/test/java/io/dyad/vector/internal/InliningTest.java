package io.dyad.vector.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

/** Whether the JIT boxes depends on the order in which it compiles, so this checks the cause: see {@link Sweeps}. */
class InliningTest {
    private static final int LONGEST_INLINED = 325;

    /** The bytecode's length of each method that converts to integers. */
    private static Map<String, Integer> convertingMethods() {
        StringWriter listing = new StringWriter();
        PrintWriter out = new PrintWriter(listing);
        ToolProvider.findFirst("javap")
                .orElseThrow()
                .run(
                        out,
                        out,
                        "-c",
                        "-p",
                        Sweeps.class.getResource("Sweeps.class").toString());
        Map<String, Integer> lengths = new HashMap<>();
        for (String code : listing.toString().split("\\R\\R", -1)) {
            if (code.contains("reinterpretAs")) {
                String name = Pattern.compile("(\\w+)\\(")
                        .matcher(code)
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1);
                Pattern.compile("(?m)^ +(\\d+): ")
                        .matcher(code)
                        .results()
                        .forEach(offset -> lengths.put(name, Integer.parseInt(offset.group(1))));
            }
        }
        return lengths;
    }

    @Test
    void aSweepThatCoreCallsAndThatConvertsIsTooLongToInline() {
        Map<String, Integer> lengths = convertingMethods();
        assertThat(lengths).containsKeys("largest", "copyAddingMagnitudes");
        // Only the rows that are left over from copyAddingMagnitudes reach this one.
        lengths.remove("addMagnitudes");
        assertThat(lengths)
                .allSatisfy((method, bytes) -> assertThat(bytes).as(method).isGreaterThan(LONGEST_INLINED));
    }
}
