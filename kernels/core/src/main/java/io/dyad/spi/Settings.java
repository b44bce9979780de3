package io.dyad.spi;

import io.dyad.ProgressListener;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What the user chose on the builder.
 *
 * @param threads the most threads that work on one job, the caller's included
 * @param executor where the other threads come from, or null for a pool of the engine's own
 * @param listener who follows progress, if anyone
 * @param device a device's index or a part of its name, or null for the best one
 * @param deviceMemory the most bytes to hold on a device
 * @param named whether the backend was asked for by name, rather than taken as the default
 */
public record Settings(
        int threads,
        @Nullable Executor executor,
        @Nullable ProgressListener listener,
        @Nullable String device,
        long deviceMemory,
        boolean named) {}
