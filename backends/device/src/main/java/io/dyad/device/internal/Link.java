package io.dyad.device.internal;

import io.dyad.device.internal.Counters.Counter;
import java.nio.DoubleBuffer;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The way to a device: it cuts transfers into pieces, times the driver, and opens the device anew after a failure. */
final class Link implements AutoCloseable {
    final Counters counters = new Counters();

    private final Function<Counters, Device> opener;
    private @Nullable Device device;
    private long driverNanos;

    Link(Function<Counters, Device> opener) {
        this.opener = opener;
        device = opener.apply(counters);
    }

    /** The time that the caller has spent in the driver, or waiting for it. */
    long driverNanos() {
        return driverNanos;
    }

    <T> T ask(Function<Device, T> call) {
        long start = System.nanoTime();
        try {
            if (device == null) {
                device = opener.apply(counters);
            }
            return call.apply(device);
        } finally {
            driverNanos += System.nanoTime() - start;
        }
    }

    void tell(Consumer<Device> call) {
        ask(open -> {
            call.accept(open);
            return open;
        });
    }

    void launch(Kernel kernel, long groups, int... arguments) {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
        if (groups > 0) {
            tell(open -> open.launch(kernel, Math.toIntExact(groups), arguments));
            counters.add(Counter.LAUNCHES, 1);
        }
    }

    void finish() {
        tell(Device::finish);
    }

    boolean hasRelay() {
        return ask(Device::relay).isPresent();
    }

    void tellRelay(Consumer<Relay> call) {
        tell(open -> call.accept(relay(open)));
    }

    static Relay relay(Device device) {
        return device.relay().orElseThrow();
    }

    void upload(Transfer transfer) {
        upload(open -> open, transfer);
    }

    void upload(Function<Device, Port> port, Transfer transfer) {
        for (int done = 0; done < transfer.length(); ) {
            int first = done;
            DoubleBuffer staged = ask(open -> port.apply(open).stage(transfer.length() - first));
            int count = staged.remaining();
            transfer.piece().move(staged, first, count);
            tell(open -> port.apply(open).upload(transfer.place() + first, count));
            done += count;
        }
    }

    void download(Transfer transfer) {
        download(open -> open, transfer);
    }

    void download(Function<Device, Port> port, Transfer transfer) {
        for (int done = 0; done < transfer.length(); ) {
            int first = done;
            DoubleBuffer staged =
                    ask(open -> port.apply(open).download(transfer.place() + first, transfer.length() - first));
            done += staged.remaining();
            transfer.piece().move(staged, first, done - first);
        }
    }

    /** Lets go of the device, until it is next needed. */
    @Override
    public void close() {
        Device old = device;
        device = null;
        if (old != null) {
            old.close();
        }
    }
}
