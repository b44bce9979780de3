package io.dyad.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The manual's commands, run by Spark's own launcher on two executor processes that have Dyad's jars from {@code --jars} alone. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "the manual's commands are for Linux workers")
class ClusterTest {
    /** What Spark's bin/spark-submit does, and where the cluster is. */
    private static final String SUBMIT = """
            spark-submit() {
              mapfile -d '' command < <("$JAVA_HOME/bin/java" -cp "$SPARK_HOME/jars/*" org.apache.spark.launcher.Main \\
                org.apache.spark.deploy.SparkSubmit --master 'local-cluster[1,2,1200]' --class io.dyad.spark.ClusterJob \\
                --conf spark.executor.cores=1 --conf spark.executor.memory=600m --conf spark.ui.enabled=false \\
                --conf spark.scheduler.minRegisteredResourcesRatio=1 --conf spark.cores.max=2 \\
                --conf spark.scheduler.maxRegisteredResourcesWaitingTime=3min $MORE "$@" | tail -n +2)
              "${command[@]}"
            }
            """;

    @TempDir
    Path home;

    @Test
    void simdExecutors() throws Exception {
        submit(
                0,
                "--conf spark.dyad.backend=vector",
                "dyad-core|dyad-scalar|dyad-vector|kernels/core|backends/(scalar|vector)");
    }

    /** PoCL's two drivers stand in for two GPUs. */
    @Test
    void gpuExecutorsTakeTheDevicesThatSparkAssigns() throws Exception {
        assumeTrue(Files.exists(Path.of("/etc/OpenCL/vendors/pocl.icd")), "PoCL is not installed");
        Path script = Files.writeString(
                home.resolve("find-gpus.sh"), "#!/bin/sh\necho '{\"name\":\"gpu\",\"addresses\":[\"0\",\"1\"]}'\n");
        assertThat(script.toFile().setExecutable(true)).isTrue();
        submit(
                1,
                "--conf spark.dyad.backend=opencl --conf spark.worker.resource.gpu.amount=2 --conf spark.worker.resource.gpu.discoveryScript=./find-gpus.sh",
                "dyad-|lwjgl|kernels/core|backends/");
        StringBuilder logs = new StringBuilder();
        try (Stream<Path> files = Files.walk(home)) {
            for (Path log : files.filter(file -> file.endsWith("stderr")).toList()) {
                logs.append(Files.readString(log));
            }
        }
        assertThat(logs).contains("Spark's GPU 0 is device 0", "Spark's GPU 1 is device 1");
    }

    private void submit(int block, String more, String ownJars) throws Exception {
        Path jars = Files.createDirectory(home.resolve("jars"));
        List<String> own = new ArrayList<>(List.of(jar("target/classes")));
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (entry.endsWith(".jar") && !entry.matches(".*(dyad-|lwjgl)[^/]*")) {
                Files.createSymbolicLink(jars.resolve(Integer.toHexString(entry.hashCode()) + ".jar"), Path.of(entry));
            } else if (Pattern.compile(ownJars).matcher(entry).find()) {
                own.add(entry.endsWith(".jar") ? entry : jar(entry));
            }
        }
        Files.move(Path.of(jar("target/test-classes")), home.resolve("app.jar"));
        String command = Files.readString(Path.of("../../docs/spark.md"))
                .split("```sh\n", -1)[block + 1]
                .split("```", -1)[0];
        Path output = home.resolve("output");
        ProcessBuilder shell = new ProcessBuilder("bash", "-c", SUBMIT + command)
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        shell.environment()
                .putAll(Map.of(
                        "JAVA_HOME", System.getProperty("java.home"),
                        "SPARK_HOME", home.toString(),
                        "SPARK_SCALA_VERSION", "2.13",
                        "SPARK_LOCAL_IP", "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME", "127.0.0.1",
                        "DYAD_JARS", String.join(",", own),
                        "OCL_ICD_VENDORS", "pocl.icd",
                        "POCL_DEVICES", "pthread basic",
                        "MORE", more));
        Process driver = shell.start();
        try {
            assertThat(driver.waitFor(4, TimeUnit.MINUTES)).as("it ended").isTrue();
        } finally {
            driver.descendants().forEach(ProcessHandle::destroyForcibly);
            driver.destroyForcibly();
        }
        assertThat(Files.readString(output)).contains("right answers: 400, in the driver: false");
    }

    private String jar(String classes) {
        String jar =
                home.resolve(Integer.toHexString(classes.hashCode()) + ".jar").toString();
        assertThat(ToolProvider.findFirst("jar")
                        .orElseThrow()
                        .run(System.out, System.err, "-cf", jar, "-C", classes, "."))
                .isZero();
        return jar;
    }
}
