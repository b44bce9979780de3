package io.dyad.device.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.Counters.Counter;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The way to a device: it cuts transfers and launches into pieces, times the driver, and opens the device anew after a failure. */
final class Connection implements AutoCloseable {
    final Counters counters;

    private final Function<Counters, Device> opener;
    private final long mostWork;
    private @Nullable Device device;
    private long driverNanos;

    Connection(Function<Counters, Device> opener, long mostWork, Counters counters) {
        this.counters = counters;
        this.mostWork = mostWork;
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

    /** Runs a kernel's grid, in as many launches as keep each short. */
    void launch(Kernel kernel, Grid grid, int... arguments) {
        for (Grid.Launch launch : grid.cut(mostWork)) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("interrupted");
            }
            int[] all = Arrays.copyOf(arguments, Kernel.MAX_ARGUMENTS);
            all[Kernel.FIRST_GROUP] = launch.first();
            tell(open -> open.launch(kernel, launch.groups(), all));
            counters.add(Counter.LAUNCHES, 1);
        }
    }

    /** The most accesses of one group in a launch, which has only one of the device's many units to run on. */
    long groupAccesses() {
        return mostWork / Grid.ACCESS / 64;
    }

    void finish() {
        tell(Device::finish);
    }

    void tellStaging(Consumer<StagingBuffer> call) {
        tell(open -> call.accept(staging(open)));
    }

    static StagingBuffer staging(Device device) {
        return device.staging().orElseThrow();
    }

    void upload(Transfer transfer) {
        upload(open -> open, transfer);
    }

    void upload(Function<Device, TransferChannel> channel, Transfer transfer) {
        for (int done = 0; done < transfer.length(); ) {
            int first = done;
            DoubleBuffer staged = ask(open -> channel.apply(open).stage(transfer.length() - first));
            int count = staged.remaining();
            transfer.piece().move(staged, first, count);
            tell(open -> channel.apply(open).upload(transfer.place() + first, count));
            done += count;
        }
    }

    void download(Transfer transfer) {
        download(open -> open, transfer);
    }

    void downloadAll(List<Transfer> transfers) {
        withoutRetry(() -> transfers.forEach(this::download));
    }

    /** Once a download has begun, a part of the host's data may be overwritten, and less memory is no way out. */
    static void withoutRetry(Runnable downloads) {
        try {
            downloads.run();
        } catch (DeviceMemoryException refusal) {
            throw new BackendUnavailableException(refusal.getMessage() + ": close what else uses the device");
        }
    }

    void download(Function<Device, TransferChannel> channel, Transfer transfer) {
        for (int done = 0; done < transfer.length(); ) {
            int first = done;
            DoubleBuffer staged =
                    ask(open -> channel.apply(open).download(transfer.place() + first, transfer.length() - first));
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
