package io.dyad.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.Batch;
import io.dyad.BatchSolution;
import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Tolerance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DyadSparkTest {
    private static final AtomicInteger FAILURES = new AtomicInteger();
    private static SparkSession spark;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        spark = LocalSpark.start("local[2,2]");
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    /** Mixed sizes; every tenth matrix has a column of zeros. */
    private static Matrix matrix(int id) {
        int n = id % 500 == 7 ? 100 : 1 + id % 9;
        double[] data = new Random(id).doubles((long) n * n).toArray();
        IntStream.range(0, id % 10 == 0 ? n : 0).forEach(i -> data[i * n] = 0);
        return Matrix.rowMajor(n, n, data);
    }

    private static double[] side(int id) {
        return new Random(-id).doubles(matrix(id).rows()).toArray();
    }

    @Test
    void parquetInAndOutWithARetriedTaskGivesTheLibrarysBits() throws IOException {
        int count = 2 * Windows.MAX_ROWS + 2000;
        List<Row> rows = IntStream.range(0, count)
                .mapToObj(id -> RowFactory.create(id, "row " + id, matrix(id).toArray(), side(id)))
                .toList();
        String input = folder.resolve("systems").toString();
        String output = folder.resolve("solved").toString();
        spark.createDataFrame(rows, StructType.fromDDL("id int, note string, a array<array<double>>, b array<double>"))
                .write()
                .parquet(input);

        Dataset<Row> systems = spark.read().parquet(input);
        Dataset<Row> solved = DyadSpark.DEFAULT.solve(systems, "a", "b");
        Dataset<Row> ranked = DyadSpark.DEFAULT.withColumnPrefix("a_").rank(solved, "a");

        ranked.filter((FilterFunction<Row>) row -> {
                    if (row.getInt(0) == 8500 && TaskContext.get().attemptNumber() == 0) {
                        throw new IllegalStateException("failure " + FAILURES.incrementAndGet() + ", on purpose");
                    }
                    return true;
                })
                .write()
                .parquet(output);
        assertThat(FAILURES).hasValue(1);
        assertThat(ranked.columns())
                .containsExactly("id", "note", "a", "b", "solution", "status", "a_rank", "a_ambiguous", "a_status");
        List<Row> results = spark.read().parquet(output).orderBy("id").collectAsList();
        assertThat(results).hasSize(count);
        try (Dyad dyad = Dyad.create()) {
            for (int id = 0; id < count; id++) {
                Row row = results.get(id);
                int n = matrix(id).rows();
                BatchSolution expected = dyad.solveBatch(
                        Batch.rowMajor(1, n, n, matrix(id).toRowMajor()), Batch.rowMajor(1, n, 1, side(id)));
                assertThat(List.of(row.get(1), row.get(5), row.get(6)))
                        .containsExactly("row " + id, id % 10 == 0 ? "singular" : "ok", id % 10 == 0 ? n - 1 : n);
                assertThat(row.isNullAt(4) ? null : row.<Double>getList(4))
                        .isEqualTo(
                                id % 10 == 0
                                        ? null
                                        : Arrays.stream(expected.toRowMajor())
                                                .boxed()
                                                .toList());
            }
        }
    }

    @Test
    void theManualsExampleIsTheOneRunAbove() throws IOException {
        String example = Files.readString(Path.of("../../docs/spark.md")).replaceAll("(?s).*```java\n(.*?)```.*", "$1");
        assertThat(Files.readString(Path.of("src/test/java/io/dyad/spark/DyadSparkTest.java"))
                        .replaceAll("(?m)^ +", ""))
                .contains(example);
    }

    @Test
    void badRowsGetAStatusAndKeepTheirPlace() {
        Dataset<Row> nested = spark.sql("""
                select cast(a as array<array<double>>) a, cast(b as array<array<double>>) b from values
                (array(array(2, 0), array(0, 4)), array(array(2, 4), array(2, 4))),
                (null, array(array(1))),
                (array(array(1)), null),
                (array(array(1, null), array(0, 1)), array(array(1), array(1))),
                (array(array(1, 0), null), array(array(1), array(1))),
                (array(array(1, 0), array(1)), array(array(1), array(1))),
                (array(array(1, 0)), array(array(1))),
                (array(array(1)), array(array(1), array(1))),
                (array(array(double('nan'))), array(array(1))),
                (array(), array()) as t(a, b)""");
        List<Row> solved = DyadSpark.DEFAULT
                .solve(nested, "a", "b")
                .select("solution", "status")
                .collectAsList();
        assertThat(solved)
                .extracting(row -> row.getString(1))
                .containsExactly(
                        "ok",
                        "missing",
                        "missing",
                        "missing",
                        "missing",
                        "ragged",
                        "ragged",
                        "ragged",
                        "non-finite",
                        "ok");
        assertThat(solved.get(0).json()).contains("[[1.0,2.0],[0.5,1.0]]");
        assertThat(DyadSpark.DEFAULT.rank(nested, "a").select("rank").collectAsList())
                .extracting(row -> row.get(0))
                .containsExactly(2, null, 1, null, null, null, 1, 1, null, 0);
        Dataset<Row> flat = spark.sql(
                "select * from values (array(1d, 2d, 0d, 1e-9d), array(3d, 1e-9d)), (array(1d, 2d, 3d), array(1d)) as t(a, b)");
        assertThat(DyadSpark.DEFAULT
                        .withBackend("scalar")
                        .solve(flat, "a", "b")
                        .select("solution", "status")
                        .toJSON()
                        .collectAsList())
                .containsExactly("{\"solution\":[1.0,1.0],\"status\":\"ok\"}", "{\"status\":\"ragged\"}");
        assertThat(DyadSpark.DEFAULT
                        .withTolerance(Tolerance.relative(1e-6))
                        .solve(flat, "a", "b")
                        .first()
                        .<String>getAs("status"))
                .isEqualTo("singular");
    }

    @Test
    void misuseIsRefusedBeforeAnyJobAndAMissingBackendFailsIt() {
        Dataset<Row> data = spark.sql("select array(1d) a, array('1') words, 'x' status");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> DyadSpark.DEFAULT.rank(data, "b"))
                .withMessageContaining("[a, words, status]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> DyadSpark.DEFAULT.rank(data, "words"))
                .withMessageContaining("array<string>");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> DyadSpark.DEFAULT.rank(data, "a"))
                .withMessageContaining("withColumnPrefix");
        assertThatThrownBy(() -> DyadSpark.DEFAULT
                        .withBackend("tornado")
                        .rank(data.drop("status"), "a")
                        .count())
                .hasMessageContaining("io.dyad:dyad-tornado");
    }

    @Test
    void anExecutorsTasksShareOneDyad() {
        SharedDyad choice = new SharedDyad(null, null);
        assertThat(spark.range(0, 8, 1, 8)
                        .map((MapFunction<Long, Integer>) id -> System.identityHashCode(choice.get()), Encoders.INT())
                        .distinct()
                        .count())
                .isEqualTo(1);
    }
}
