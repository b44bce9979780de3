package io.dyad.validation;

@BackendContract.Named("opencl")
class OpenClTest extends DeviceContract {
    @Override
    long transferSlack() {
        return 0;
    }
}
