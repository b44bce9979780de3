package io.dyad.validation;

@BackendContract.Named("tornado")
class TornadoTest extends DeviceContract {
    /** TornadoVM moves whole arrays, so a transfer's last piece takes the next size of staging array. */
    @Override
    long transferSlack() {
        return 8 << 16;
    }
}
