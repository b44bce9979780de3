package io.dyad.opencl.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Candidate;
import io.dyad.device.internal.DeviceBackend;
import java.util.List;

/** The guard in front of LWJGL, which loads only when this backend is asked for. */
public final class OpenClBackend extends DeviceBackend {
    @Override
    public String name() {
        return "opencl";
    }

    @Override
    protected List<Candidate> candidates() {
        String cause = "no platform has a device";
        try {
            List<Candidate> found = Drivers.candidates(Programs::source);
            if (!found.isEmpty()) {
                return found;
            }
        } catch (LinkageError | IllegalStateException e) {
            cause = String.valueOf(e.getMessage());
        }
        throw new BackendUnavailableException("the opencl backend found no OpenCL driver (" + cause
                + "): install your GPU's, or PoCL to run on the CPU (on Debian and Ubuntu, pocl-opencl-icd)");
    }
}
