package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Steers {@code faulty_driver.c}, which stands in front of the OpenCL driver in a JVM that {@link #run} has started. */
final class FaultyDriver {
    /** The calls that can fail, in the library's order. */
    enum Fault {
        NONE,
        ALLOCATION,
        UPLOAD,
        DOWNLOAD,
        LAUNCH,
        BUILD,
        WAIT
    }

    /** What the library and the test share, in the library's order. */
    enum Field {
        KIND,
        SKIP,
        TIMES,
        FIRED,
        BUDGET,
        LAZY,
        USED,
        LAUNCHES,
        BYTES_READ,
        BYTES_WRITTEN,
        BLOCKING_WRITES,
        UNPINNED_WRITES,
        BYTES_BESIDE,
        LARGEST_ALLOCATION,
        HEAVY_THREADS,
        FAILING_QUERY
    }

    static final int FOR_GOOD = -1;

    private static final String CONTROL = "DYAD_FAULTS";
    private static final int CONTROL_BYTES = Long.BYTES * Field.values().length;

    private final LongBuffer control;

    FaultyDriver() {
        try (FileChannel file =
                FileChannel.open(Path.of(System.getenv(CONTROL)), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            control = file.map(FileChannel.MapMode.READ_WRITE, 0, CONTROL_BYTES)
                    .order(ByteOrder.nativeOrder())
                    .asLongBuffer();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Lets {@code skip} calls of a kind through, and fails the next ones. */
    @SuppressWarnings("EnumOrdinal")
    void fail(Fault fault, int skip, int times) {
        set(Field.SKIP, skip);
        set(Field.TIMES, times);
        set(Field.FIRED, 0);
        set(Field.KIND, fault.ordinal());
    }

    /** Ends the failures, and returns whether there were any. */
    boolean mend() {
        set(Field.KIND, 0);
        return get(Field.FIRED) > 0;
    }

    @SuppressWarnings("EnumOrdinal")
    long get(Field field) {
        return control.get(field.ordinal());
    }

    @SuppressWarnings("EnumOrdinal")
    void set(Field field, long value) {
        control.put(field.ordinal(), value);
    }

    /** Builds the library, and runs a program behind it with this JVM's flags. The program must end well. */
    static void run(
            Path folder, boolean required, Map<String, String> environment, Class<?> program, String... arguments)
            throws Exception {
        assumeTrue(
                required
                        || (System.getProperty("os.name").equals("Linux")
                                && Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                                        .anyMatch(bin -> new File(bin, "cc").canExecute())),
                "the failing driver needs Linux and a C compiler");
        Path library = folder.resolve("libfaulty.so");
        String source = Path.of("src/test/c/faulty_driver.c").toAbsolutePath().toString();
        succeed(
                folder,
                new ProcessBuilder(
                        "cc",
                        "-shared",
                        "-fPIC",
                        "-o",
                        library.toString(),
                        source,
                        "-Wl,--no-as-needed",
                        "-l:libOpenCL.so.1",
                        "-ldl"));

        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.add("-Dorg.lwjgl.opencl.libname=" + library);
        command.add("-Ddyad.device=" + System.getProperty("dyad.device", ""));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), program.getName()));
        command.addAll(List.of(arguments));
        ProcessBuilder java = new ProcessBuilder(command);
        java.environment().putAll(environment);
        java.environment().put("LD_PRELOAD", library.toString());
        java.environment()
                .put(
                        CONTROL,
                        Files.write(folder.resolve("control"), new byte[CONTROL_BYTES])
                                .toString());
        succeed(folder, java);
    }

    private static void succeed(Path folder, ProcessBuilder builder) throws Exception {
        Path output = folder.resolve("output");
        Process process = builder.directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            int status = process.waitFor();
            assertThat(status)
                    .withFailMessage(
                            "%s",
                            String.join(
                                    "\n",
                                    Files.readAllLines(output).stream()
                                            .distinct()
                                            .toList()))
                    .isZero();
        } finally {
            process.destroyForcibly();
        }
    }
}
