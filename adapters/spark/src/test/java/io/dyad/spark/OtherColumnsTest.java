package io.dyad.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Date;
import java.util.List;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a trip through Java's objects would change. Spark itself shows the values, since collecting is such a trip. */
class OtherColumnsTest {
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
    @ValueSource(
            strings = {
                "date'1582-10-10'",
                "timestamp'1582-10-10 12:00:00.000001'",
                "timestamp'1883-11-18 12:01:00'",
                "timestamp_ntz'2024-03-10 02:30:00'",
                "cast(x'FF41' as string)",
                "'Ab' collate UTF8_LCASE",
                "map(9, 'a', 8, 'b', 7, 'c', 6, 'd', 5, 'e', 4, null)",
                "map(date'1582-10-10', array(cast(x'FF' as string)), date'1582-10-20', null)",
                "array(named_struct('d', date'1582-10-10', 'D', 1, 'a.b', 'x'), null)",
                "if(id = 0, named_struct('d', date'1582-10-10', 'n', 1), null)",
                "if(id = 1, named_struct('d', date'1582-10-10', 'm', map(1, 2)), null)",
                "if(id = 1, map(1, timestamp'2024-01-01'), null)",
                "named_struct('i', interval '1-2' year to month, 's', interval '1 02:03:04.5' day to second, 'c', make_interval(1, 2, 3))",
                "array(cast(1.10 as decimal(38, 18)), null)",
                "array(-0d, double('nan'))",
                "parse_json('{\"k\": [1, 2.50]}')",
                "x'00FF'",
                "null"
            })
    void valuesAndTypesStay(String expression) {
        Dataset<Row> data = spark.sql("select " + expression + " x, array(1d) a from range(1)");
        Dataset<Row> ranked = DyadSpark.DEFAULT.rank(data, "a");
        assertThat(ranked.schema().fields()[0]).isEqualTo(data.schema().fields()[0]);
        assertThat(shown(ranked)).isEqualTo(shown(data));
    }

    private static String shown(Dataset<Row> data) {
        return data.selectExpr("concat(cast(x as string), ' ', hex(cast(x as string)))")
                .first()
                .toString();
    }

    @Test
    void namesAndMetadataStay() {
        Metadata unit = new MetadataBuilder().putString("unit", "kg").build();
        StructType inner = new StructType()
                .add("day", DataTypes.DateType, false, unit)
                .add("v", SQLDataTypes.VectorType(), true, unit);
        Dataset<Row> data = spark.createDataFrame(
                        List.of(RowFactory.create(
                                "x",
                                1,
                                RowFactory.create(Date.valueOf("2024-01-05"), Vectors.dense(1, 2)),
                                new double[] {1})),
                        new StructType()
                                .add("twin", DataTypes.StringType, false, unit)
                                .add("twin", DataTypes.IntegerType)
                                .add("s.`t", inner, true, unit)
                                .add("a", DataTypes.createArrayType(DataTypes.DoubleType), true, unit))
                .withColumn("code", functions.lit("ab").cast("char(4)"));
        Dataset<Row> ranked = DyadSpark.DEFAULT.rank(data, "a");
        assertThat(ranked.schema().fields()).startsWith(data.schema().fields());
        assertThat(ranked.drop("rank", "ambiguous", "status").first()).isEqualTo(data.first());
    }
}
