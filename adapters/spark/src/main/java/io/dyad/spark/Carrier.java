package io.dyad.spark;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.array_compact;
import static org.apache.spark.sql.functions.date_from_unix_date;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.map_entries;
import static org.apache.spark.sql.functions.map_from_entries;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.timestamp_micros;
import static org.apache.spark.sql.functions.transform;
import static org.apache.spark.sql.functions.try_element_at;
import static org.apache.spark.sql.functions.unix_date;
import static org.apache.spark.sql.functions.unix_micros;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;

/**
 * Turns a column into one that survives the trip through a {@code Row}, and back. Java's objects would move the dates that the
 * change of calendar skipped, mend broken UTF-8, forget a collation and shuffle a map.
 */
final class Carrier {
    private Carrier() {}

    static Column pack(Column column, StructField field) {
        DataType type = numbered(field.dataType());
        return isFragile(type) ? convert(column.cast(type), type, field.nullable(), true) : column;
    }

    /** With the field's name and metadata. */
    static Column unpack(Column column, StructField field) {
        DataType type = numbered(field.dataType());
        return (isFragile(type) ? convert(column, type, field.nullable(), false).cast(field.dataType()) : column)
                .as(field.name(), field.metadata());
    }

    private static boolean isFragile(DataType type) {
        if (type instanceof StructType struct) {
            return Arrays.stream(struct.fields()).anyMatch(field -> isFragile(field.dataType()));
        }
        return type instanceof ArrayType array
                ? isFragile(array.elementType())
                : type instanceof MapType
                        || type instanceof StringType
                        || type instanceof DateType
                        || type instanceof TimestampType;
    }

    /** The type with its fields named by their places, since their own names may be the same. */
    private static DataType numbered(DataType type) {
        if (type instanceof StructType struct) {
            StructField[] fields = struct.fields();
            return new StructType(IntStream.range(0, fields.length)
                    .mapToObj(k ->
                            DataTypes.createStructField("_" + k, numbered(fields[k].dataType()), fields[k].nullable()))
                    .toArray(StructField[]::new));
        }
        if (type instanceof MapType map) {
            return DataTypes.createMapType(numbered(map.keyType()), numbered(map.valueType()), map.valueContainsNull());
        }
        return type instanceof ArrayType array
                ? DataTypes.createArrayType(numbered(array.elementType()), array.containsNull())
                : type;
    }

    /** @param type the unpacked one, whichever way this goes */
    private static Column convert(Column value, DataType type, boolean nullable, boolean packing) {
        if (!isFragile(type)) {
            return value;
        }
        if (type instanceof ArrayType array) {
            return transform(value, element -> convert(element, array.elementType(), array.containsNull(), packing));
        }
        if (type instanceof StructType struct) {
            // Taken through a list without nulls, fields that cannot be null keep saying so.
            return nullable
                    ? try_element_at(
                            transform(array_compact(array(value)), present -> convertFields(present, struct, packing)),
                            lit(1))
                    : convertFields(value, struct, packing);
        }
        if (type instanceof MapType map) {
            StructType entry = new StructType()
                    .add("key", map.keyType(), false)
                    .add("value", map.valueType(), map.valueContainsNull());
            Column entries =
                    transform(packing ? map_entries(value) : value, each -> convertFields(each, entry, packing));
            return packing ? entries : map_from_entries(entries);
        }
        if (type instanceof StringType) {
            return value.cast(packing ? DataTypes.BinaryType : type);
        }
        if (type instanceof DateType) {
            return packing ? unix_date(value) : date_from_unix_date(value);
        }
        return packing ? unix_micros(value) : timestamp_micros(value);
    }

    private static Column convertFields(Column value, StructType type, boolean packing) {
        return struct(Arrays.stream(type.fields())
                .map(field -> convert(value.getField(field.name()), field.dataType(), field.nullable(), packing)
                        .as(field.name()))
                .toArray(Column[]::new));
    }
}
