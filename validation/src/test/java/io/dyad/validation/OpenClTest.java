package io.dyad.validation;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dyad.Dyad;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@BackendContract.Named("opencl")
class OpenClTest extends DeviceContract {
    @Override
    public long transferSlack() {
        return 0;
    }

    @Test
    void transfersArePinnedAndGoOnBesideTheKernels(@TempDir Path folder) throws Exception {
        behindAFaultyDriver(folder, "overlap");
    }

    /** The placing is the same for both backends, and here a new buffer costs no compiling. */
    @LongRun
    void jobsThatCrowdOneAnotherOutChangeNoBit(@TempDir Path folder) throws Exception {
        behindAFaultyDriver(folder, "crowding");
    }

    @LongRun
    void aKernelThatMayNotHaveItsThreadsIsReplacedOrNamed(@TempDir Path folder) throws Exception {
        setUpTrial(folder, "threads", Map.of());
    }

    @LongRun
    void aDeviceThatFailsAQuerySparesTheOthers(@TempDir Path folder) throws Exception {
        assumeTrue(
                Dyad.backends().stream()
                        .flatMap(info -> info.devices().stream())
                        .anyMatch(name -> name.startsWith("pthread")),
                "only PoCL can be made to list a second device");
        setUpTrial(folder, "query", Map.of("POCL_DEVICES", "pthread pthread"));
    }
}
