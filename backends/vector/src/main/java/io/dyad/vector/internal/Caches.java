package io.dyad.vector.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;

/** What Linux tells of the first processor's caches. It uses no streams or patterns, which would slow every start. */
final class Caches {
    private Caches() {}

    /** One core's share of the level-2 cache, in KB, from the file system under {@code root}; 0 if it is not told. */
    static int levelTwo(Path root) {
        try {
            Path caches = root.resolve("sys/devices/system/cpu/cpu0/cache");
            return Files.isDirectory(caches.resolve("index0"))
                    ? fromSys(caches)
                    : fromProc(root.resolve("proc/cpuinfo"));
        } catch (IOException | NumberFormatException | SecurityException untold) {
            return 0;
        }
    }

    private static int fromSys(Path caches) throws IOException {
        for (int index = 0; ; index++) {
            Path cache = caches.resolve("index".concat(Integer.toString(index)));
            if (read(cache, "level").equals("2") && !read(cache, "type").equals("Instruction")) {
                // The threads of one core share the first level too, and do not count.
                int cores = Math.max(1, sharers(cache) / sharers(caches.resolve("index0")));
                return Integer.parseInt(read(cache, "size").replace("K", "")) / cores;
            }
        }
    }

    private static int sharers(Path cache) throws IOException {
        return Math.max(1, new BigInteger(read(cache, "shared_cpu_map").replace(",", ""), 16).bitCount());
    }

    private static String read(Path cache, String name) throws IOException {
        return Files.readString(cache.resolve(name)).strip();
    }

    /** Some virtual machines have only this. Its size is the second level's on AMD, but the last level's on Intel. */
    private static int fromProc(Path cpuinfo) throws IOException {
        try (BufferedReader lines = Files.newBufferedReader(cpuinfo)) {
            boolean amd = false;
            for (String line = lines.readLine(); line != null && !line.isBlank(); line = lines.readLine()) {
                amd |= line.endsWith("AuthenticAMD");
                if (amd && line.startsWith("cache size")) {
                    return Integer.parseInt(line.substring(line.indexOf(':') + 1)
                            .replace("KB", "")
                            .strip());
                }
            }
            return 0;
        }
    }
}
