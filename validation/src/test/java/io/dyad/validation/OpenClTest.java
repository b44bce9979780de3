package io.dyad.validation;

import java.nio.file.Path;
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
    @Test
    void jobsThatCrowdOneAnotherOutChangeNoBit(@TempDir Path folder) throws Exception {
        behindAFaultyDriver(folder, "crowding");
    }
}
