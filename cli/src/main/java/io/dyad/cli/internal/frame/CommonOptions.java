package io.dyad.cli.internal.frame;

import io.dyad.Dyad;
import io.dyad.ProgressListener;
import io.dyad.Tolerance;
import io.dyad.cli.internal.output.Destination;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Terminal;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that every computing command takes. */
public final class CommonOptions {
    @Mixin
    public Destination destination;

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            completionCandidates = Names.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: the best on the CPU.")
    @Nullable
    public String backend;

    @Option(
            names = "--device",
            paramLabel = "DEVICE",
            description = "A GPU backend's device: its index in 'dyad backends', or a part of its name.")
    @Nullable
    public String device;

    @Option(names = "--threads", paramLabel = "N", description = "Default: all processors.")
    @Nullable
    public Integer threads;

    @Option(
            names = "--rtol",
            paramLabel = "R",
            description = "Count as zero what is at most R times the matrix's norm. Default: max(m,n) * 2.2e-16.")
    @Nullable
    public Double relative;

    @Option(names = "--atol", paramLabel = "T", description = "Count as zero what is at most T.")
    @Nullable
    public Double absolute;

    public boolean hasTolerance() {
        return relative != null || absolute != null;
    }

    public Tolerance tolerance() {
        if (relative != null && absolute != null) {
            throw new IllegalArgumentException("give --rtol or --atol, not both");
        }
        return relative != null
                ? Tolerance.relative(relative)
                : absolute != null ? Tolerance.absolute(absolute) : Tolerance.DEFAULT;
    }

    /** The default is for doubles. The value that is named is the same rule at the file's own precision, kept well under one. */
    public void questionTheDefault(Terminal terminal, Path file, double epsilon, long order) {
        if (!hasTolerance() && epsilon > Math.ulp(1.0)) {
            terminal.say(file + " is in " + (epsilon > Math.ulp(1f) ? "half" : "single")
                    + " precision, and the default tolerance takes its rounding for data; --rtol "
                    + Plain.number(Math.min(Math.max(1, order) * epsilon, Math.sqrt(epsilon)), 2)
                    + " takes it for noise");
        }
    }

    public Dyad open(ProgressListener listener) {
        return builder(listener).build();
    }

    public Dyad.Builder builder(ProgressListener listener) {
        Dyad.Builder builder = Dyad.builder().progress(listener);
        Optional.ofNullable(backend).ifPresent(builder::backend);
        Optional.ofNullable(device).ifPresent(builder::device);
        Optional.ofNullable(threads).ifPresent(builder::threads);
        return builder;
    }

    public static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return List.of("vector", "scalar", "opencl", "tornado").iterator();
        }
    }
}
