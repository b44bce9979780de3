import org.jspecify.annotations.NullMarked;

/** Host logic that Dyad's GPU backends share. It has no API of its own. */
@NullMarked
@SuppressWarnings("module") // Those modules are built after this one.
module io.dyad.device {
    requires static org.jspecify;
    requires transitive io.dyad.core;

    exports io.dyad.device.internal to
            io.dyad.opencl,
            io.dyad.tornado;
}
