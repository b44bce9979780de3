package io.dyad.validation;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@BackendContract.Named("opencl")
class OpenClTest extends DeviceContract {
    @Override
    long transferSlack() {
        return 0;
    }

    @Test
    void transfersArePinnedAndGoOnBesideTheKernels(@TempDir Path folder) throws Exception {
        behindAFaultyDriver(folder, "overlap");
    }
}
