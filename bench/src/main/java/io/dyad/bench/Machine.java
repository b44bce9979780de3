package io.dyad.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** What the figures were measured on. */
final class Machine {
    private Machine() {}

    static String processor() throws IOException {
        Path info = Path.of("/proc/cpuinfo");
        return Files.exists(info)
                ? field(Files.readString(info), "model name").orElse(System.getProperty("os.arch"))
                : System.getProperty("os.arch");
    }

    static String describe() throws IOException {
        Path info = Path.of("/proc/cpuinfo");
        String family = Files.exists(info)
                ? field(Files.readString(info), "cpu family")
                        .map(number -> " (family " + number + ")")
                        .orElse("")
                : "";
        return processor() + family + ", " + Runtime.getRuntime().availableProcessors() + " processors, "
                + System.getProperty("java.vendor") + " JDK " + System.getProperty("java.version");
    }

    /** The library tells its choice of kernels only while it loads, and only on standard error. */
    static String openBlas() throws IOException {
        ProcessBuilder probe = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                OpenBlas.class.getName());
        probe.environment().put("OPENBLAS_VERBOSE", "2");
        String output = new String(
                probe.redirectErrorStream(true).start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return field(output, "Version").orElseThrow(() -> new IOException("OpenBLAS did not load:\n" + output))
                + field(output, "Core")
                        .map(core -> " with its " + core + " kernels")
                        .orElse("");
    }

    private static Optional<String> field(String text, String name) {
        return Pattern.compile("(?m)^" + name + "\\s*: (.*)")
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .findFirst();
    }
}
