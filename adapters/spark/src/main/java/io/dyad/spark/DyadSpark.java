package io.dyad.spark;

import io.dyad.Dyad;
import io.dyad.Status;
import io.dyad.Tolerance;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/**
 * Adds solutions or ranks to a Dataset that has a matrix in each row. Immutable: start from {@link #DEFAULT}.
 *
 * <p>A matrix is an array of rows, or a square one as one array, row after row; their numbers may be of any type. MLlib's vectors
 * serve as arrays, and its matrices as they are. Names resolve as in {@code select}. Sizes may differ from row to row. Other columns,
 * and the order of the rows, stay as they are. A bad row never fails the job: its result is null, and its status is a {@link
 * Status#label}, or {@code missing} for a null, {@code ragged} for sizes that do not fit, or {@code too-large}.
 */
public final class DyadSpark {
    /** The best CPU backend and the default tolerance. */
    public static final DyadSpark DEFAULT = new DyadSpark(new SharedDyad(null, null), Tolerance.DEFAULT, "");

    private final SharedDyad dyad;
    private final Tolerance tolerance;
    private final String prefix;

    private DyadSpark(SharedDyad dyad, Tolerance tolerance, String prefix) {
        this.dyad = dyad;
        this.tolerance = tolerance;
        this.prefix = prefix;
    }

    /** Names the backend. An executor on which it cannot run fails its tasks, saying why. */
    public DyadSpark withBackend(String name) {
        return new DyadSpark(new SharedDyad(Objects.requireNonNull(name, "name"), dyad.device()), tolerance, prefix);
    }

    /** Picks a GPU backend's device on every executor, as {@link Dyad.Builder#device} does. Otherwise a task takes the GPU that Spark assigns to it. */
    public DyadSpark withDevice(String device) {
        return new DyadSpark(
                new SharedDyad(dyad.backend(), Objects.requireNonNull(device, "device")), tolerance, prefix);
    }

    /** Sets what counts as zero, as in {@link Dyad#solveBatch} and {@link Dyad#rankBatch}. */
    public DyadSpark withTolerance(Tolerance tolerance) {
        return new DyadSpark(dyad, Objects.requireNonNull(tolerance, "tolerance"), prefix);
    }

    /** Puts a prefix before the names of the added columns. */
    public DyadSpark withColumnPrefix(String prefix) {
        return new DyadSpark(dyad, tolerance, Objects.requireNonNull(prefix, "prefix"));
    }

    /**
     * Adds {@code solution} and {@code status}. The right side has n entries, or n rows for several. The solution has the same form,
     * in doubles.
     */
    public Dataset<Row> solve(Dataset<?> data, String matrixColumn, String sideColumn) {
        Frame frame = new Frame(data);
        ArrayColumn matrices = frame.column(matrixColumn);
        ArrayColumn sides = frame.column(sideColumn);
        frame.add(prefix + "solution", sides.solutionType());
        frame.add(prefix + "status", DataTypes.StringType);
        return frame.run(dyad, new Job.Solve(matrices, sides, tolerance));
    }

    /** Adds {@code rank}, {@code ambiguous} and {@code status}. */
    public Dataset<Row> rank(Dataset<?> data, String matrixColumn) {
        Frame frame = new Frame(data);
        ArrayColumn matrices = frame.column(matrixColumn);
        frame.add(prefix + "rank", DataTypes.IntegerType);
        frame.add(prefix + "ambiguous", DataTypes.BooleanType);
        frame.add(prefix + "status", DataTypes.StringType);
        return frame.run(dyad, new Job.Rank(matrices, tolerance));
    }
}
