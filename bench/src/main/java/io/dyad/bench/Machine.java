package io.dyad.bench;

import java.io.IOException;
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

    static String openBlas(Jvm jvm) throws IOException {
        String output = jvm.output(OpenBlas.class);
        return required(output, "Version")
                + field(output, "Core")
                        .map(core -> " with its " + core + " kernels")
                        .orElse("");
    }

    static String required(String output, String name) throws IOException {
        return field(output, name).orElseThrow(() -> new IOException("a fork printed no " + name + ":\n" + output));
    }

    private static Optional<String> field(String text, String name) {
        return Pattern.compile("(?m)^" + name + "\\s*: (.*)")
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .findFirst();
    }
}
