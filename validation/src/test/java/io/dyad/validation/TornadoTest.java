package io.dyad.validation;

@BackendContract.Named("tornado")
class TornadoTest extends DeviceContract {
    /** TornadoVM sends whole arrays, so a transfer takes the next size of staging array. */
    @Override
    long transferSlack() {
        return 8 << 18;
    }
}
