package io.dyad.spark;

import io.dyad.Batch;
import io.dyad.Dyad;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Spark's cost over the bare batch call, and its growth with the rows, on one core. The jobs take turns. */
@State(Scope.Thread)
public class SparkBenchmark {
    private static final int N = 16;
    private static final int ROWS = 50_000;
    private static final int ROUNDS = 7;
    private static final List<String> JOBS = List.of(
            "the bare `solveBatch`",
            "Spark alone, passing the rows through",
            "`DyadSpark.solve`",
            "`DyadSpark.solve`, 10 times the rows");

    private SparkSession spark;
    private Path folder;
    private Dyad dyad;
    private Batch a;
    private Batch b;
    private int turn;

    @Setup
    public void writeParquet() throws IOException {
        spark = LocalSpark.start("local[1]");
        folder = Files.createTempDirectory("dyad-bench");
        String random = "transform(sequence(1, %d), k -> rand())";
        for (int times : new int[] {1, 10}) {
            spark.range(0, (long) times * ROWS, 1, times)
                    .selectExpr("id", random.formatted(N * N) + " a", random.formatted(N) + " b")
                    .write()
                    .parquet(folder.resolve("x" + times).toString());
        }
        dyad = Dyad.builder().backend("vector").threads(1).build();
        a = Batch.rowMajor(
                ROWS, N, N, new SplittableRandom(1).doubles((long) ROWS * N * N).toArray());
        b = Batch.rowMajor(
                ROWS, N, 1, new SplittableRandom(2).doubles((long) ROWS * N).toArray());
    }

    @TearDown(Level.Trial)
    public void stop() throws IOException {
        spark.stop();
        FileUtils.deleteDirectory(folder.toFile());
    }

    @Benchmark
    public Object turn() {
        int job = turn++ % JOBS.size();
        if (job == 0) {
            return dyad.solveBatch(a, b);
        }
        Dataset<Row> systems =
                spark.read().parquet(folder.resolve(job == 3 ? "x10" : "x1").toString());
        Dataset<Row> result = job == 1
                ? systems.mapPartitions((MapPartitionsFunction<Row, Row>) rows -> rows, Encoders.row(systems.schema()))
                : DyadSpark.DEFAULT.withBackend("vector").solve(systems, "a", "b");
        result.write().format("noop").mode("overwrite").save();
        return result;
    }

    public static void main(String[] arguments) throws RunnerException {
        double[] millis = new Runner(new OptionsBuilder()
                        .include(SparkBenchmark.class.getName())
                        .mode(Mode.SingleShotTime)
                        .timeUnit(TimeUnit.MILLISECONDS)
                        .forks(1)
                        .jvmArgs("@spark/src/test/jvm.flags")
                        .warmupIterations(JOBS.size())
                        .measurementIterations(ROUNDS * JOBS.size())
                        .verbosity(VerboseMode.SILENT)
                        .shouldFailOnError(true)
                        .build())
                .runSingle().getAggregatedResult().getIterationResults().stream()
                        .mapToDouble(iteration -> iteration.getPrimaryResult().getScore())
                        .toArray();
        for (int job = 0; job < JOBS.size(); job++) {
            int own = job;
            System.out.printf(Locale.ROOT, "| %s | %.0f ms |%n", JOBS.get(job), median(first -> millis[first + own]));
        }
        System.out.printf(
                Locale.ROOT,
                "Dyad's share is %.1f times the bare call.%n",
                median(first -> (millis[first + 2] - millis[first + 1]) / millis[first]));
    }

    /** Over the rounds, each given by its first turn. */
    private static double median(IntToDoubleFunction ofRound) {
        return IntStream.range(0, ROUNDS)
                .mapToDouble(round -> ofRound.applyAsDouble(round * JOBS.size()))
                .sorted()
                .toArray()[ROUNDS / 2];
    }
}
