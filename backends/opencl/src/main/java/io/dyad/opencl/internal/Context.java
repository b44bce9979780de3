package io.dyad.opencl.internal;

import io.dyad.device.internal.Kernel;
import java.nio.IntBuffer;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;

/** The context and the compiled kernels that an engine's buffers share. They last while any buffer is open. */
final class Context {
    final long device;

    private final long platform;
    private final Function<Kernel, String> source;
    private long handle;
    private @Nullable Programs programs;
    private int users;

    Context(long platform, long device, Function<Kernel, String> source) {
        this.platform = platform;
        this.device = device;
        this.source = source;
    }

    /** Returns the driver's handle. */
    long retain() {
        if (users == 0) {
            PointerBuffer properties = BufferUtils.createPointerBuffer(3)
                    .put(CL10.CL_CONTEXT_PLATFORM)
                    .put(platform)
                    .put(0)
                    .flip();
            IntBuffer status = BufferUtils.createIntBuffer(1);
            handle = CL10.clCreateContext(properties, device, null, 0, status);
            Errors.check(status.get(0), "creating a context");
            programs = new Programs(handle, device, source);
        }
        users++;
        return handle;
    }

    Programs programs() {
        return Objects.requireNonNull(programs);
    }

    void release() {
        if (--users == 0) {
            programs().close();
            programs = null;
            CL10.clReleaseContext(handle);
        }
    }
}
