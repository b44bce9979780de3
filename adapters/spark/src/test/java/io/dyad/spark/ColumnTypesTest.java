package io.dyad.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms in which users hold matrices. */
class ColumnTypesTest {
    private static SparkSession spark;

    @BeforeAll
    static void start() {
        spark = LocalSpark.start("local[2]");
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    @ParameterizedTest
    @ValueSource(strings = {"float", "int", "bigint", "smallint", "tinyint", "decimal(12,3)"})
    void arraysOfAnyNumbers(String type) {
        Dataset<Row> data = spark.sql(
                "select cast(array(array(2, 1), array(0, 4)) as array<array<%1$s>>) a, cast(array(2, 2) as array<%1$s>) b"
                        .formatted(type));
        assertThat(DyadSpark.DEFAULT.solve(data, "a", "b").first().<Double>getList(2))
                .containsExactly(0.75, 0.5);
    }

    private static Row solve(DataType matrixType, Object a, DataType sideType, Object b) {
        Dataset<Row> data = spark.createDataFrame(
                List.of(RowFactory.create(a, b)),
                new StructType().add("a", matrixType).add("b", sideType));
        Row solved = DyadSpark.DEFAULT.solve(data, "a", "b").first();
        assertThat(solved.get(1)).isEqualTo(b);
        return solved;
    }

    @Test
    void mllibsMatricesInEachStorage() {
        var dense = Matrices.dense(2, 2, new double[] {2, 0, 1, 4});
        var byRows = Matrices.dense(2, 2, new double[] {2, 1, 0, 4}).transpose();
        for (var a : List.of(dense, dense.toSparse(), byRows, byRows.toSparseRowMajor())) {
            for (var b : List.of(Vectors.dense(2, 2), Vectors.dense(2, 2).toSparse())) {
                assertThat(solve(SQLDataTypes.MatrixType(), a, SQLDataTypes.VectorType(), b)
                                .get(2))
                        .isEqualTo(Vectors.dense(0.75, 0.5));
            }
        }
        var sides = Matrices.dense(2, 3, new double[] {2, 2, 2, 0, 1, 4});
        assertThat(solve(SQLDataTypes.VectorType(), Vectors.dense(2, 1, 0, 4), SQLDataTypes.MatrixType(), sides)
                        .get(2))
                .isEqualTo(Matrices.dense(2, 3, new double[] {0.75, 0.5, 1, 0, 0, 1}));
    }

    @Test
    void rowsAsVectorsAndTheOlderTypes() {
        var old = new org.apache.spark.mllib.linalg.VectorUDT();
        var side = org.apache.spark.mllib.linalg.Vectors.dense(2, 2);
        assertThat(solve(
                                DataTypes.createArrayType(SQLDataTypes.VectorType()),
                                List.of(Vectors.dense(2, 1), Vectors.dense(0, 4).toSparse()),
                                old,
                                side)
                        .get(2))
                .isEqualTo(org.apache.spark.mllib.linalg.Vectors.dense(0.75, 0.5));
        var matrix = new org.apache.spark.mllib.linalg.MatrixUDT();
        var a = org.apache.spark.mllib.linalg.Matrices.dense(2, 2, new double[] {2, 0, 1, 4});
        assertThat(solve(matrix, a, matrix, a).get(2)).isEqualTo(org.apache.spark.mllib.linalg.Matrices.eye(2));
    }

    @Test
    void aNullOrAHugeSparseMatrixFailsItsRowAlone() {
        var huge = Matrices.sparse(100_000, 100_000, new int[100_001], new int[0], new double[0]);
        Dataset<Row> data = spark.createDataFrame(
                Stream.of(huge, null, Matrices.eye(2))
                        .map(a -> RowFactory.create(new Object[] {a}))
                        .toList(),
                new StructType().add("a", SQLDataTypes.MatrixType()));
        assertThat(DyadSpark.DEFAULT.rank(data, "a").select("status").collectAsList())
                .extracting(row -> row.get(0))
                .containsExactly("too-large", "missing", "ok");
    }
}
