package io.dyad.tornado.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Candidate;
import io.dyad.device.internal.DeviceBackend;
import java.util.List;

/** The guard in front of TornadoVM, which loads only when this backend is asked for and the JVM is set up for it. */
public final class TornadoBackend extends DeviceBackend {
    private static final String NO_FALLBACK = "-Dtornado.recover.bailout=false";

    @Override
    public String name() {
        return "tornado";
    }

    @Override
    protected List<Candidate> candidates() {
        if (ModuleLayer.boot().findModule("tornado.runtime").isEmpty()) {
            throw new BackendUnavailableException(
                    "the tornado backend needs the TornadoVM 5.2.0-jdk25 SDK and JDK 25: install both and set TORNADOVM_HOME; a program of your own starts with @$TORNADOVM_HOME/tornado-argfile "
                            + NO_FALLBACK);
        }
        if (Boolean.parseBoolean(System.getProperty("tornado.recover.bailout", "true"))) {
            throw new BackendUnavailableException(
                    "TornadoVM would run a kernel that fails to compile as sequential Java, in silence: start the JVM with "
                            + NO_FALLBACK);
        }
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
