package io.dyad.twins;

import static io.dyad.twins.FloatTwins.MARK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FloatTwinsTest {
    private static String twin(String source) {
        return FloatTwins.twin("View", source, Set.of("View", "Primitives"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            double[] x = new double[Double.BYTES]; | float[] x = new float[Float.BYTES];
            View v = Views.of(View.NONE);          | FloatView v = Views.of(FloatView.NONE);
            import io.dyad.spi.Primitives;         | import io.dyad.internal.run.FloatPrimitives;
            2.0 * n + 8e6 - 1.5e-3 + 0x1.8p-40     | 2.0f * n + 8e6f - 1.5e-3f + 0x1.8p-40f
            Double.doubleToRawLongBits(x)          | Float.floatToRawIntBits(x)
            Double.longBitsToDouble(bits)          | Float.intBitsToFloat((int) bits)
            LongVector.zero(of(long.class))        | IntVector.zero(of(int.class))
            """)
    void typesNamesAndLiteralsChange(String source, String expected) {
        assertThat(twin(source)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(long) m * n <= 1_100_000L + 0x5EED + c00 + x1e5",
                "double flops, DoubleFunction<String> doubled",
                "import io.dyad.spi.Blocking;",
                "\"a \\\" double 1.5\" // a View of 2.0 doubles",
                "/** A double,\n * in a View. */"
            })
    void countsCommentsAndStringsStay(String source) {
        assertThat(twin(source)).isEqualTo(source);
    }

    @Test
    void whatIsForDoublesOnlyLeavesEmptyLines() {
        String part = "// <doubles only>\ndouble b;\n// </doubles only>\n";
        assertThat(twin("double a;\n" + part + "double c;\n" + part)).isEqualTo("float a;\n\n\n\nfloat c;\n\n\n\n");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> twin(part + "// <doubles only>\n"))
                .withMessageContaining("View.java");
    }

    @Test
    void theFolderHoldsJustTheTwinsOfTheMarkedSources(@TempDir Path root) throws IOException {
        Path own = Files.createDirectory(root.resolve("own"));
        Path other = Files.createDirectory(root.resolve("other"));
        Files.writeString(other.resolve("Base.java"), MARK + "\npackage p;\nclass Base {}");
        Files.writeString(own.resolve("Plain.java"), "package p;\nclass Plain {}");
        Files.writeString(own.resolve("Kept.java"), MARK + "\npackage io.dyad.spi;\nclass Kept extends Base {}");
        Files.writeString(own.resolve("Changed.java"), MARK + "\npackage p;\nclass Changed {}");
        Files.writeString(own.resolve("Gone.java"), MARK + "\npackage p;\nclass Gone {}");
        String[] arguments = {root.resolve("out").toString(), own.toString(), other.toString()};
        FloatTwins.main(arguments);
        Path kept = root.resolve("out/io/dyad/internal/run/FloatKept.java");
        assertThat(kept).content().startsWith("// Generated from Kept.java").endsWith("FloatKept extends FloatBase {}");

        Files.setLastModifiedTime(kept, FileTime.fromMillis(0));
        Files.delete(own.resolve("Gone.java"));
        Files.writeString(own.resolve("Changed.java"), MARK + "\npackage p;\nclass Changed { double x; }");
        FloatTwins.main(arguments);
        assertThat(Files.getLastModifiedTime(kept).toMillis()).isZero();
        assertThat(root.resolve("out/p").toFile().list()).containsExactly("FloatChanged.java");
        assertThat(root.resolve("out/p/FloatChanged.java")).content().contains("float x;");
    }
}
