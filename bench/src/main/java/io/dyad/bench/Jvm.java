package io.dyad.bench;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;

/**
 * What a fork runs on. Under the processor's own vector width, both Dyad and OpenBLAS are held to AVX2.
 *
 * @param prefix a command that starts {@code java}, such as {@code taskset}; or empty
 */
record Jvm(String java, int release, int bits, String prefix) {
    static final int WIDEST = 8
            * Integer.parseInt(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("MaxVectorSize")
                    .getValue());

    /** The widths that can be measured here, narrowest first. */
    static final List<Integer> WIDTHS =
            WIDEST == 512 && System.getProperty("os.arch").matches("amd64|x86_64")
                    ? List.of(256, 512)
                    : List.of(WIDEST);

    /** This JDK. */
    static Jvm at(int bits) {
        return new Jvm(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                Runtime.version().feature(),
                bits,
                "");
    }

    static Jvm parse(String bits) {
        return WIDTHS.stream()
                .filter(width -> width.toString().equals(bits))
                .map(Jvm::at)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "--bits takes one of " + WIDTHS + " on this processor, not '" + bits + "'"));
    }

    /** The same on JDK 17, if there is one. */
    Optional<Jvm> old() {
        String old = System.getProperty("bench.oldJava", "");
        return old.isEmpty() ? Optional.empty() : Optional.of(new Jvm(old, 17, bits, prefix));
    }

    /** The same on a single core, where {@code taskset} can pin it. */
    Optional<Jvm> onOneCore() {
        return Files.isExecutable(Path.of("/usr/bin/taskset"))
                ? Optional.of(new Jvm(
                        java, release, bits, "taskset -c \"$(taskset -cp $$ | sed 's/.*: \\([0-9]*\\).*/\\1/')\""))
                : Optional.empty();
    }

    /** A script that stands in for {@code java}, because JMH cannot set a fork's environment. */
    String launcher() {
        boolean held = bits < WIDEST;
        String script = "#!/bin/sh\n" + (held ? "export OPENBLAS_CORETYPE=Haswell\n" : "") + "exec " + prefix + " '"
                + java.replace("'", "'\\''") + "' " + (held ? "-XX:UseAVX=2 " : "") + "\"$@\"\n";
        try {
            Path file = Files.createTempFile(
                    Path.of("bench/target"),
                    "java",
                    ".sh",
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            file.toFile().deleteOnExit();
            return Files.writeString(file, script).toAbsolutePath().toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** All that a main class prints. OpenBLAS tells its choice of kernels only while it loads, and only when asked. */
    String output(Class<?> main) throws IOException {
        ProcessBuilder process = new ProcessBuilder(
                launcher(), Forks.INCUBATOR, "-cp", System.getProperty("java.class.path"), main.getName());
        process.environment().put("OPENBLAS_VERBOSE", "2");
        return new String(
                process.redirectErrorStream(true).start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
}
