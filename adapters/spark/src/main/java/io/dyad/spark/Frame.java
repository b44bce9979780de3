package io.dyad.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A Dataset on its way through a job: its columns, the values that the job takes out of them, and the columns that it gains. */
final class Frame {
    private final Dataset<Row> data;
    private final List<Column> nested = new ArrayList<>();
    private final List<StructField> added = new ArrayList<>();

    Frame(Dataset<?> data) {
        this.data = data.toDF();
    }

    /** Spark resolves the name. One that a column has letter for letter needs no quotes. */
    ArrayColumn column(String name) {
        List<String> names = List.of(data.columns());
        Column column;
        StructField[] fields;
        try {
            column = functions.col(names.contains(name) ? "`" + name.replace("`", "``") + "`" : name);
            fields = data.select(column).schema().fields();
        } catch (Exception e) {
            // Scala declares no checked exceptions, so Java cannot catch this one by its class.
            if (e instanceof AnalysisException) {
                throw new IllegalArgumentException(
                        "there is no one column named " + name + " among " + names + ": " + e.getMessage(), e);
            }
            throw e;
        }
        if (fields.length != 1) {
            throw new IllegalArgumentException(name + " names " + fields.length + " columns, and a matrix is in one");
        }
        // A column of the data itself is read where it is, which saves Spark a second conversion.
        int index = Arrays.mismatch(data.columns(), data.drop(column).columns());
        if (index < 0 || Collections.frequency(names, names.get(index)) > 1) {
            index = names.size() + nested.size();
            nested.add(column);
        }
        return ArrayColumn.of(name, index, fields[0].dataType());
    }

    void add(String name, DataType type) {
        boolean exact = Boolean.parseBoolean(data.sparkSession().conf().get("spark.sql.caseSensitive"));
        if (Arrays.stream(data.columns()).anyMatch(exact ? name::equals : name::equalsIgnoreCase)) {
            throw new IllegalArgumentException(
                    "the data already has a column named " + name + ": rename it, or use withColumnPrefix");
        }
        added.add(DataTypes.createStructField(name, type, true));
    }

    /** Columns go by their places, since their names may be the same. */
    Dataset<Row> run(SharedDyad dyad, Job job) {
        StructField[] own = data.schema().fields();
        Dataset<Row> numbered = data.select(Stream.concat(Stream.of(functions.col("*")), nested.stream())
                        .toArray(Column[]::new))
                .toDF(IntStream.range(0, own.length + nested.size())
                        .mapToObj(Frame::nameAt)
                        .toArray(String[]::new));
        Dataset<Row> packed = numbered.select(IntStream.range(0, own.length + nested.size())
                .mapToObj(k -> k < own.length ? Carrier.pack(at(k), own[k]).as(nameAt(k)) : at(k))
                .toArray(Column[]::new));
        StructType output = new StructType(Arrays.copyOf(packed.schema().fields(), own.length));
        for (StructField field : added) {
            output = output.add(nameAt(output.size()), field.dataType());
        }
        return packed.mapPartitions(new Windows(dyad, job, own.length), Encoders.row(output))
                .select(IntStream.range(0, output.size())
                        .mapToObj(k -> k < own.length
                                ? Carrier.unpack(at(k), own[k])
                                : at(k).as(added.get(k - own.length).name()))
                        .toArray(Column[]::new));
    }

    private static String nameAt(int place) {
        return "_" + place;
    }

    private static Column at(int place) {
        return functions.col(nameAt(place));
    }
}
