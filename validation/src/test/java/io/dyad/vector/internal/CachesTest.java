package io.dyad.vector.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CachesTest {
    @TempDir
    Path root;

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text + "\n");
    }

    private void cache(int index, int level, String type, String size, String sharers) throws IOException {
        String folder = "sys/devices/system/cpu/cpu0/cache/index" + index;
        write(folder + "/level", Integer.toString(level));
        write(folder + "/type", type);
        write(folder + "/size", size);
        write(folder + "/shared_cpu_map", sharers);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "one thread a core      | 1                 | 512K  | 1                 | 512",
                "two threads a core     | 00000001,00000001 | 1280K | 00000001,00000001 | 1280",
                "a cluster of four      | 01                | 2048K | 0f                | 512",
                "no sharers             | 0                 | 256K  | 0                 | 256",
                "a size that is missing | 1                 | ''    | 1                 | 0"
            })
    void aCoreHasItsShare(String what, String first, String size, String second, int share) throws IOException {
        cache(0, 1, "Data", "32K", first);
        cache(1, 1, "Instruction", "32K", first);
        cache(2, 2, "Unified", size, second);
        cache(3, 3, "Unified", "32768K", "ff");
        assertThat(Caches.levelTwo(root)).as(what).isEqualTo(share);
    }

    @ParameterizedTest
    @CsvSource({"AuthenticAMD, 1024 KB, 1024", "GenuineIntel, 36608 KB, 0"})
    void withoutSysOnlyAmdTellsIt(String vendor, String size, int expected) throws IOException {
        write("proc/cpuinfo", "processor\t: 0\nvendor_id\t: " + vendor + "\ncache size\t: " + size + "\n");
        assertThat(Caches.levelTwo(root)).isEqualTo(expected);
    }

    @Test
    void aSystemThatTellsNothingGetsTheSizesOfItsVectorWidth() throws IOException {
        assertThat(Caches.levelTwo(root)).isZero();
        cache(0, 1, "Data", "32K", "1");
        assertThat(Caches.levelTwo(root)).isZero();
        assertThat(Hardware.packedColumns(0)).isEqualTo(Hardware.LANES == 8 ? 256 : 128);
    }

    @ParameterizedTest
    @CsvSource({"1, 64", "256, 64", "512, 128", "1024, 256", "1280, 320", "1331, 320", "2048, 512", "16384, 512"})
    void thePackedBlockTakesHalfOfItInWholeTiles(int kilobytes, int columns) {
        assertThat(Hardware.packedColumns(kilobytes)).isEqualTo(columns);
    }
}
