import org.jspecify.annotations.NullMarked;

/** The {@code opencl} backend: hand-written kernels, which need only a driver. */
@NullMarked
module io.dyad.opencl {
    requires static org.jspecify;
    requires transitive io.dyad.core;
    requires io.dyad.device;
    requires org.lwjgl;
    requires org.lwjgl.opencl;

    provides io.dyad.spi.Backend with
            io.dyad.opencl.internal.OpenClBackend;
}
