package io.dyad.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.Matrix;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A choice among a table's columns, of which the others may hold anything. */
class ColumnsTest {
    private static final Matrix CHOSEN = Matrix.of(new double[][] {{7, 1.5}, {8, 2.5}, {9, 4}});

    private final List<String> notes = new ArrayList<>();
    private final MatrixReader reader = new MatrixReader().notes(notes::add);
    private TableColumns seen;

    private InputStream choosing(String text, String... names) {
        reader.columns(table -> {
            seen = table;
            assertThat(table.names()).contains(names);
            return List.of(names).stream().mapToInt(table.names()::indexOf).toArray();
        });
        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    }

    private Matrix read(String text, String... names) throws IOException {
        return reader.read(choosing(text, names), "t.csv");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x,note,y\n1.5,a,7\n2.5,b c,8\n4,,9\n",
                "x,y,note\n1.5,7,Flat #4\n2.5,8,\"b, \"\"c\"\"\nd\"\n4,9,5 % off // soon\n",
                "id,x,y\n#FF0000,1.5,7\n#12,2.5,8\n%d,4,9\n",
                "x;Weight, kg;y\r\n1,5;a, b;7\r\n2,5;c, d;8\r\n4;e, f;9\r\n",
                "x\tnote\ty\n1.5\ta,b;c\t7\n2.5\td,e;f\t8\n4\tNA\t9\n",
                "Survey 2024\nSource: us, mostly\n\nx,note,y\n1.5,a,7\n# later\n2.5,b,8\n4,c,9 # odd\n",
                "Survey,,,\nx,note,y,\nkg,,m,\n1.5,a,7,\n2.5,b,8,\n4,c,9,\n",
                "\"\",\"x\",\"y\"\n\"1\",1.5,7\n\"2\",2.5,8\n\"3\",4,9\n",
                "\"x\" \"kind\" \"y\"\n\"1\" 1.5 \"a b\" 7\n\"2\" 2.5 \"c\" 8\n\"3\" 4 \"d\" 9\n",
                "     x kind  y\n0  1.5    a  7\n1  2.5    b  8\n2  4.0    c  9\n",
                "# x y\n1.5 7\n2.5 8\n4 9\n",
                "# made by hand, twice\n# x,y\n1.5,7\n2.5,8\n4,9\n",
                "sep=;\nx;y\n1.5;7\n2.5;8\n4;9\n",
                "day,2019,x,y\n2024-01-01,3,1.5,7\n2024-01-02,4,2.5,8\n2024-01-03,5,4,9\n",
                "| x | note | y |\n|---|---|---|\n| 1.5 | a | 7 |\n| 2.5 | b | 8 |\n| 4 | c | 9 |\n"
            })
    void namedColumnsAreFoundBesideAnyOthers(String text) throws IOException {
        assertThat(read(text, "y", "x")).isEqualTo(CHOSEN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.5,a,7\n2.5,b,8\n4,c,9\n", "1.5,0,7\n2.5,0,8\n4,0,9\n", "[1.5 0 7; 2.5 0 8; 4 0 9]"})
    void columnsWithoutNamesGoByTheirPlaces(String text) throws IOException {
        assertThat(read(text, "column 3", "column 1")).isEqualTo(CHOSEN);
        FractionTable exact = reader.readExact(choosing(text, "column 3", "column 1"), "t.csv");
        assertThat(exact.numerator(1, 1).doubleValue() / exact.denominator(1, 1).doubleValue())
                .isEqualTo(2.5);
    }

    @Test
    void gapsDoNotMakeAColumnText() throws IOException {
        read(",a,b,c,d,e\n0,1,NA,x,,7\n1,,?,2,,y\n2,3,4,z,,8\n", "column 1");
        assertThat(IntStream.range(0, 6).mapToObj(seen::isNumeric))
                .containsExactly(false, true, true, false, false, true);
        assertThat(seen.line(2)).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    x,y/1,2/3,/5,6 | line 3, column 2: the cell is empty, but 'y' is in use
                    x,y/1,NA/3,4/5,6 | line 2, column 2: 'NA' is not a finite number
                    x,y/1,2/3,4O/5,6 | line 3, column 2: '4O' is not a number
                    x,y,note/1,2,a/3,4,b,c/5,6,d | line 3, column 4: the row has 4 cells but the others have 3
                    x,y,note/1,2,a/3,4/5,6,d | line 3, column 3: the row has 2 cells
                    id,x,y/a,**,**/b,3,4/c,5,6 | line 2, column 2: '**' is not a number
                    x,y | no row of numbers
                    """)
    void aFaultInAUsedColumnHasItsLine(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n'), "x", "y"))
                .isInstanceOf(MatrixFormatException.class)
                .hasMessageContaining(message);
    }

    @Test
    void whatMayHaveCostOrAddedARowIsNoted() throws IOException {
        assertThat(read("name,x\na,1\n\"b,2\nc\",3\nTotal,4\n", "x").rows()).isEqualTo(3);
        assertThat(read("x,y\n1,2\n#3,4\n5,6\n", "x").rows()).isEqualTo(2);
        assertThat(String.join("\n", notes))
                .contains("line 3 runs over several lines", "line 5 was taken for entries", "line 3, and any like it");
    }

    @Test
    void aLongTableIsReadPastTheRowsThatAreJudged() throws IOException {
        String rows = IntStream.range(0, 1000).mapToObj(i -> "r" + i + "," + i).collect(Collectors.joining("\n"));
        assertThat(read("name,x\n" + rows, "x").toRowMajor())
                .isEqualTo(IntStream.range(0, 1000).asDoubleStream().toArray());
    }
}
