package io.dyad.tornado.internal;

import io.dyad.BackendUnavailableException;
import java.util.List;

/** What the JVM must have been started with. The checks load no class of TornadoVM. */
final class Sdk {
    static final String NEEDED = "5.2.0-jdk25";

    /** The kernels work around faults of this compiler, and {@link Buffers} reads this runtime's private fields. */
    private static final String SERIES = "5.2.";

    private Sdk() {}

    static void require() {
        for (String name : List.of("tornado.runtime", "tornado.api")) {
            String version = ModuleLayer.boot()
                    .findModule(name)
                    .orElseThrow(
                            () -> new BackendUnavailableException(
                                    "the tornado backend needs the TornadoVM " + NEEDED
                                            + " SDK and JDK 25: install both and set TORNADOVM_HOME; a program of your own starts with the flags in docs/gpu.md"))
                    .getDescriptor()
                    .rawVersion()
                    .orElse("unknown");
            if (!version.startsWith(SERIES)) {
                throw new BackendUnavailableException(
                        "the tornado backend needs TornadoVM " + NEEDED + ", but the version of " + name + " is "
                                + version + ": set TORNADOVM_HOME to that SDK, or use the opencl backend");
            }
        }
        if (Boolean.parseBoolean(System.getProperty("tornado.recover.bailout", "true"))) {
            throw new BackendUnavailableException(
                    "TornadoVM would run a kernel that fails to compile as sequential Java, in silence: start the JVM with -Dtornado.recover.bailout=false");
        }
    }
}
