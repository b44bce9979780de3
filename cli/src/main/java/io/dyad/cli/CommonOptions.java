package io.dyad.cli;

import io.dyad.Dyad;
import io.dyad.ProgressListener;
import io.dyad.Tolerance;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every computing command takes. */
final class CommonOptions {
    @Option(names = "--json", description = "Print one JSON object, counted from 0.")
    boolean json;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description =
                    "Write the result to FILE: .csv, .tsv, .txt, .mtx or .npy (perhaps .gz) for a matrix, or .json for everything.")
    @Nullable
    Path output;

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            completionCandidates = Names.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: the best on the CPU.")
    @Nullable
    String backend;

    @Option(
            names = "--device",
            paramLabel = "DEVICE",
            description = "A GPU backend's device: its index in 'dyad backends', or a part of its name.")
    @Nullable
    String device;

    @Option(names = "--threads", paramLabel = "N", description = "Default: all processors.")
    @Nullable
    Integer threads;

    @Option(
            names = "--rtol",
            paramLabel = "R",
            description = "Count as zero what is at most R times the matrix's norm. Default: max(m,n) * 2.2e-16.")
    @Nullable
    Double relative;

    @Option(names = "--atol", paramLabel = "T", description = "Count as zero what is at most T.")
    @Nullable
    Double absolute;

    boolean hasTolerance() {
        return relative != null || absolute != null;
    }

    Tolerance tolerance() {
        if (relative != null && absolute != null) {
            throw new IllegalArgumentException("give --rtol or --atol, not both");
        }
        return relative != null
                ? Tolerance.relative(relative)
                : absolute != null ? Tolerance.absolute(absolute) : Tolerance.DEFAULT;
    }

    boolean writesJson() {
        return output != null && output.toString().toLowerCase(Locale.ROOT).endsWith(".json");
    }

    Dyad open(ProgressListener listener) {
        Dyad.Builder builder = Dyad.builder().progress(listener);
        Optional.ofNullable(backend).ifPresent(builder::backend);
        Optional.ofNullable(device).ifPresent(builder::device);
        Optional.ofNullable(threads).ifPresent(builder::threads);
        return builder.build();
    }

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return List.of("vector", "scalar", "opencl", "tornado").iterator();
        }
    }
}
