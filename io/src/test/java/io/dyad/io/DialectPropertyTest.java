package io.dyad.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Seeded matrices in seeded dialects. None may come back different in silence, and the options must settle every one. */
class DialectPropertyTest {
    private static final List<List<String>> NAMES = List.of(
            List.of("x", "y", "z", "w"),
            List.of("Na", "Cl", "I1", "O2"),
            List.of("2020", "2021", "2022", "2023"),
            List.of("2024-01-05", "2024-01-06", "2024-01-07", "2024-01-08"),
            List.of("Plant #1", "% share", "#3", "New York"));

    private final Random random = new Random(Long.getLong("dyad.fuzz.seed", 18));

    @Test
    void aMatrixReadsBackEqualOrWithANoteOrAnError() throws IOException {
        int trials = Integer.getInteger("dyad.fuzz.trials", Boolean.getBoolean("dyad.long") ? 4000 : 800);
        int equal = 0;
        for (int trial = 0; trial < trials; trial++) {
            Saved saved = new Saved();
            MatrixReader told = new MatrixReader()
                    .delimiter(saved.delimiter)
                    .decimalMark(saved.mark)
                    .header(saved.header)
                    .labels(saved.labels);
            assertThat(Samples.read(told, saved.text).toArray()).as(saved.text).isDeepEqualTo(saved.entries);
            List<String> notes = new ArrayList<>();
            try {
                if (Arrays.deepEquals(
                        Samples.read(new MatrixReader().notes(notes::add), saved.text)
                                .toArray(),
                        saved.entries)) {
                    equal++;
                } else if (!saved.text.matches("(-?\\d+,\\d{1,2}\\s+){2}")) {
                    // Two lines of two integers are a square matrix, as the manual says.
                    assertThat(notes).as(saved.text).anyMatch(note -> note.matches(".*--[a-z].*"));
                }
            } catch (MatrixFormatException refusal) {
                assertThat(refusal.line()).as(saved.text).isPositive();
            }
        }
        assertThat(equal).isGreaterThan(trials * 4 / 5);
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private final class Saved {
        final char delimiter = oneOf(List.of(',', ';', '\t', '|', ' '));
        final char mark = oneOf(List.of('.', ','));
        final boolean header = random.nextBoolean();
        final boolean labels = random.nextInt(3) == 0;
        final double[][] entries = new double[1 + random.nextInt(4)][1 + random.nextInt(4)];
        final String text;

        Saved() {
            DecimalFormat format = format();
            int digits = 1 + random.nextInt(7);
            List<String> columnNames = oneOf(NAMES);
            // Years would be entries to anyone, but for the name above them.
            List<String> rowNames = oneOf(
                    NAMES.stream().filter(names -> !names.get(0).equals("2020")).toList());
            String lineEnd = oneOf(List.of("\n", "\r\n", "\r"));
            StringBuilder lines = new StringBuilder(random.nextInt(4) == 0 ? "# saved by a program" + lineEnd : "");
            if (header) {
                lines.append(line("name", columnNames.subList(0, entries[0].length)))
                        .append(lineEnd);
            }
            for (int i = 0; i < entries.length; i++) {
                List<String> cells = new ArrayList<>();
                for (int j = 0; j < entries[i].length; j++) {
                    long unscaled =
                            (1 + random.nextLong((long) Math.pow(10, digits))) * (random.nextInt(4) == 0 ? -1 : 1);
                    BigDecimal value = BigDecimal.valueOf(
                            unscaled, format.getMaximumFractionDigits() + (format.getMultiplier() == 100 ? 2 : 0));
                    entries[i][j] = Double.parseDouble(value.toString());
                    cells.add(format.format(value));
                }
                lines.append(line(rowNames.get(i), cells)).append(lineEnd);
            }
            text = lines.toString();
        }

        private DecimalFormat format() {
            DecimalFormatSymbols symbols = new DecimalFormatSymbols(Locale.ROOT);
            symbols.setDecimalSeparator(mark);
            symbols.setGroupingSeparator(
                    oneOf(List.of(mark == '.' ? ',' : delimiter == ',' ? '\'' : '.', ' ', '\u00A0', '\u202F', '\'')));
            String number = oneOf(List.of("0", "#,##0")) + oneOf(List.of("", ".0", ".00", ".###"));
            return new DecimalFormat(
                    oneOf(List.of("N", "N", "N", "N%", "N;(N)", "$N")).replace("N", number), symbols);
        }

        private String line(String label, List<String> cells) {
            List<String> all = Stream.concat(labels ? Stream.of(label) : Stream.of(), cells.stream())
                    .toList();
            return all.stream()
                    .map(cell -> cell.indexOf(delimiter) >= 0 || (delimiter == ' ' && cell.matches("#.*|.*\u00A0.*"))
                            ? '"' + cell + '"'
                            : cell)
                    .collect(Collectors.joining(String.valueOf(delimiter)));
        }
    }
}
