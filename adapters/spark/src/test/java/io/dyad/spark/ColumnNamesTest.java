package io.dyad.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Names resolve as they do in {@code select}. */
class ColumnNamesTest {
    private static SparkSession spark;

    @BeforeAll
    static void start() {
        spark = LocalSpark.start("local[2]");
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    private static int rank(Dataset<Row> data, String name) {
        return DyadSpark.DEFAULT.rank(data, name).first().getAs("rank");
    }

    @ParameterizedTest
    @CsvSource({
        "mixed, 1",
        "MIXED, 1",
        "s.inner.m, 2",
        "S.`Inner`.m, 2",
        "`dot.ted`, 0",
        "dot.ted, 0",
        "t.mixed, 1",
        "rows.r, 2",
        "byName.k, 1"
    })
    void caseNestingAndQuotes(String name, int rank) {
        Dataset<Row> data = spark.sql("""
                select array(1d) Mixed, named_struct('inner', named_struct('m', array(1d, 0d, 0d, 1d))) s, array(0d) `dot.ted`,
                array(named_struct('r', array(1d, 0d)), named_struct('r', array(0d, 1d))) rows, map('k', array(2d)) byName""").as("t");
        assertThat(rank(data, name)).isEqualTo(rank);
        assertThat(DyadSpark.DEFAULT.rank(data, name).columns())
                .containsExactly("Mixed", "s", "dot.ted", "rows", "byName", "rank", "ambiguous", "status");
    }

    @Test
    void aQualifierTellsTheTwinsOfAJoinApart() {
        Dataset<Row> data = spark.sql("select array(1d) a")
                .as("l")
                .crossJoin(spark.sql("select array(0d) a").as("r"));
        assertThat(List.of(rank(data, "l.a"), rank(data, "r.a"))).containsExactly(1, 0);
    }

    @Test
    void anAmbiguousNameIsRefused() {
        for (String second : List.of("a", "A")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> rank(spark.sql("select array(1d) a, array(0d) " + second), "a"))
                    .withMessageContaining("ambiguous");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rank(spark.sql("select array(1d) a, array(1d) b"), "*"))
                .withMessageContaining("2 columns");
    }

    @Test
    void aCaseSensitiveSessionKeepsNamesApart() {
        SparkSession strict = spark.newSession();
        strict.conf().set("spark.sql.caseSensitive", true);
        Dataset<Row> data = strict.sql("select array(1d) a, array(0d) A, 7 RANK, array(1d) b");
        assertThat(List.of(rank(data, "a"), rank(data, "A"))).containsExactly(1, 0);
        assertThatIllegalArgumentException().isThrownBy(() -> rank(data, "B"));
    }
}
