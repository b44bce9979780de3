package io.dyad.validation;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@BackendContract.Named("tornado")
class TornadoTest extends DeviceContract {
    /** TornadoVM moves whole arrays, so a transfer's last piece takes the next size of staging array. */
    @Override
    public long transferSlack() {
        return 8 << 16;
    }

    @Test
    void aGrowingBufferTakesFewPlansAndNoMemoryOnTheHost(@TempDir Path folder) throws Exception {
        behindAFaultyDriver(folder, "growth");
    }
}
