package io.dyad.tornado.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Candidate;
import io.dyad.device.internal.DeviceBackend;
import java.util.List;

/** The guard in front of TornadoVM, which loads only when this backend is asked for and the JVM is set up for it. */
public final class TornadoBackend extends DeviceBackend {
    @Override
    public String name() {
        return "tornado";
    }

    @Override
    protected List<Candidate> candidates() {
        Sdk.require();
        String cause = "it lists none";
        try {
            List<Candidate> found = Runtimes.candidates();
            if (!found.isEmpty()) {
                return found;
            }
        } catch (RuntimeException | LinkageError e) {
            cause = String.valueOf(e.getCause() != null ? e.getCause() : e);
        }
        throw new BackendUnavailableException("TornadoVM has no OpenCL or CUDA device (" + cause
                + "): install your GPU's driver, or PoCL to run on the CPU, and an SDK built for it");
    }
}
