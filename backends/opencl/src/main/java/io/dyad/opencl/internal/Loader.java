package io.dyad.opencl.internal;

import io.dyad.BackendUnavailableException;
import org.lwjgl.opencl.CL;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.Library;
import org.lwjgl.system.Platform;

/**
 * Finds the OpenCL library before LWJGL looks for it. LWJGL knows only {@code libOpenCL.so}, which comes with development
 * packages and not with drivers. Where it finds nothing it prints advice of its own, and cannot be tried again.
 */
final class Loader {
    private static final String LWJGLS_NAME = "OpenCL";
    private static final String DRIVERS_NAME = "libOpenCL.so.1";

    private Loader() {}

    /** Leaves LWJGL with a name that loads, or throws {@link UnsatisfiedLinkError} where there is no library. */
    static synchronized void locate() {
        if (Configuration.OPENCL_EXPLICIT_INIT.get(false)) {
            return;
        }
        String chosen = Configuration.OPENCL_LIBRARY_NAME.get();
        if (chosen != null) {
            try {
                load(chosen);
            } catch (UnsatisfiedLinkError e) {
                throw new BackendUnavailableException("the opencl backend cannot load the library that "
                        + Configuration.OPENCL_LIBRARY_NAME.getProperty() + " names (" + e.getMessage()
                        + "): correct that property, or drop it to use the driver's");
            }
        } else if (Platform.get() == Platform.WINDOWS) {
            load(LWJGLS_NAME);
        } else if (Platform.get() != Platform.MACOSX) {
            try {
                load(LWJGLS_NAME);
            } catch (UnsatisfiedLinkError noDevelopmentLink) {
                load(DRIVERS_NAME);
                Configuration.OPENCL_LIBRARY_NAME.set(DRIVERS_NAME);
            }
        }
    }

    /** LWJGL's own search, which is silent when it has a fallback. This one fails with the system's reason. */
    private static void load(String name) {
        Library.loadNative(CL.class, "org.lwjgl.opencl", null, () -> APIUtil.apiCreateLibrary(name), name);
    }
}
