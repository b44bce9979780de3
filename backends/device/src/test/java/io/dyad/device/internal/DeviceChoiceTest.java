package io.dyad.device.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.BackendUnavailableException;
import io.dyad.spi.Settings;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;

/** Devices that this machine does not have. Opening one throws its name, which shows the choice. */
class DeviceChoiceTest {
    private static Candidate candidate(String name, boolean gpu, boolean doubles, long gigabytes) {
        return new Candidate(
                name,
                gpu,
                !gpu || name.startsWith("Integrated"),
                doubles,
                gigabytes << 30,
                1 << 30,
                Long.MAX_VALUE,
                "",
                48 << 10,
                1024,
                "",
                counters -> {
                    throw new UnsupportedOperationException(name);
                });
    }

    private static void open(String wanted, Candidate... candidates) {
        new DeviceBackend() {
            @Override
            public String name() {
                return "test";
            }

            @Override
            protected List<Candidate> candidates() {
                if (candidates.length == 0) {
                    throw new BackendUnavailableException("install a driver");
                }
                return List.of(candidates);
            }
        }.open(new Settings(1, null, null, wanted, Long.MAX_VALUE, true));
    }

    @Test
    void theLargestGpuWithDoublesWinsUnlessAnotherIsNamed() {
        Candidate[] all = {
            candidate("Host CPU", false, true, 64),
            candidate("Laptop", true, false, 32),
            candidate("Small 2080", true, true, 8),
            candidate("Large", true, true, 16)
        };
        assertThatThrownBy(() -> open(null, all)).hasMessage("Large");
        assertThatThrownBy(() -> open("0", all)).hasMessage("Host CPU");
        assertThatThrownBy(() -> open("2080", all)).hasMessage("Small 2080");
        assertThatThrownBy(() -> open("host", all)).hasMessage("Host CPU");
        assertThatThrownBy(() -> open("1", all))
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContaining("no usable device '1'");
    }

    @Test
    void aDiscreteGpuBeatsAnIntegratedOneThatReportsTheHostsMemory() {
        Candidate host = candidate("Host CPU", false, true, 64);
        Candidate integrated = candidate("Integrated", true, true, 32);
        assertThatThrownBy(() -> open(null, host, integrated, candidate("Card", true, true, 4)))
                .hasMessage("Card");
        assertThatThrownBy(() -> open(null, host, integrated, candidate("Card", true, false, 4)))
                .hasMessage("Integrated");
    }

    @Test
    void aFaultyDeviceKeepsItsNumberAndSparesTheOthers() {
        Candidate[] all = {Candidate.faulty("Lost", true, "error -5"), candidate("Card", true, true, 4)};
        assertThatThrownBy(() -> open(null, all)).hasMessage("Card");
        assertThatThrownBy(() -> open("1", all)).hasMessage("Card");
        assertThatThrownBy(() -> open("0", all)).hasMessageContaining("its driver does not answer (error -5)");
    }

    @Test
    void onAppleSiliconNoDriverIsSuggested() {
        Properties own = (Properties) System.getProperties().clone();
        System.setProperty("os.name", "Mac OS X");
        System.setProperty("os.arch", "aarch64");
        try {
            for (Candidate[] listed : new Candidate[][] {{}, {candidate("Apple M2", true, false, 16)}}) {
                assertThatThrownBy(() -> open(null, listed))
                        .hasMessageContainingAll("Apple silicon", "fp64", "vector")
                        .hasMessageNotContaining("driver");
            }
            assertThatThrownBy(() -> open(null, candidate("PoCL", false, true, 16)))
                    .hasMessage("PoCL");
        } finally {
            System.setProperties(own);
        }
    }

    @Test
    void withoutDoublesTheErrorSaysSo() {
        assertThatThrownBy(() -> open(null, candidate("Laptop", true, false, 4)))
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContainingAll("no double precision", "CPU backend");
    }
}
