package io.dyad.spark;

import java.util.List;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The application that {@link ClusterTest} submits. Its backend is the property {@code spark.dyad.backend}. */
public final class ClusterJob {
    private ClusterJob() {}

    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder().getOrCreate();
        Dataset<Row> systems =
                spark.range(0, 400, 1, 8).selectExpr("id", "array(2d, 1d, 0d, 4d) a", "array(2d * id + 1, 4d) b");
        Dataset<Row> solved = DyadSpark.DEFAULT
                .withBackend(spark.conf().get("spark.dyad.backend"))
                .solve(systems, "a", "b");
        List<Long> processes = solved.where("status = 'ok' and solution = array(double(id), 1d)")
                .map((MapFunction<Row, Long>) row -> ProcessHandle.current().pid(), Encoders.LONG())
                .collectAsList();
        System.out.println("right answers: " + processes.size() + ", in the driver: "
                + processes.contains(ProcessHandle.current().pid()));
        spark.stop();
    }
}
