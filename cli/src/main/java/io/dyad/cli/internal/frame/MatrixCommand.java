package io.dyad.cli.internal.frame;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.cli.internal.batch.StackJob;
import io.dyad.cli.internal.batch.StackedFile;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Report;
import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.complex.ComplexMatrix;
import io.dyad.exact.Exact;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.Field;
import io.dyad.io.MatrixWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that reads a matrix A, works on it in doubles or exactly, and prints a {@link Report}. */
public abstract class MatrixCommand implements Callable<Integer> {
    /** What a command can do beyond the least. */
    protected enum Trait {
        /** It has one matrix as its result, which {@code -o} can write. */
        MATRIX_RESULT,
        /** It answers for each member of a stack, through {@link #onEach}. */
        STACKS,
        /** It has a use for a tolerance. */
        TOLERANCE,
        /** It is exact even without {@code --exact}. */
        ALWAYS_EXACT,
        /** It keeps nothing for each row and column, so a matrix with no entries may have any number of them. */
        ANY_EMPTY_SHAPE
    }

    protected final Terminal terminal;
    private final Set<Trait> traits;

    @Parameters(
            index = "0",
            paramLabel = "A",
            description = "A file in any common format; FILE@NAME for one of several matrices; - for standard input.")
    protected Path file;

    @Mixin
    protected CommonOptions options;

    @Option(names = "--exact", description = "Compute in fractions, without rounding.")
    protected boolean exact;

    @Option(names = "--mod", paramLabel = "P", description = "Compute modulo the prime P.")
    @Nullable
    protected BigInteger modulus;

    @Mixin
    protected Inputs inputs;

    protected MatrixCommand(Terminal terminal, Trait... traits) {
        this.terminal = terminal;
        this.traits = Set.of(traits);
    }

    /** Commands that are always exact leave this out. */
    protected void run(Dyad dyad, Matrix a, Report report) throws IOException {
        throw new AssertionError("this command has no floating-point form");
    }

    /** Commands that take no complex numbers leave this out. */
    protected void run(Dyad dyad, ComplexMatrix a, Report report) throws IOException {
        throw takesNoComplexNumbers("this command");
    }

    protected IllegalArgumentException takesNoComplexNumbers(String who) {
        return new IllegalArgumentException(file + " is complex, and " + who + " takes no complex numbers");
    }

    protected abstract void runExact(ExactMatrix a, Report report) throws IOException;

    /** Commands that take one matrix only leave this out. */
    protected StackJob onEach(StackedFile stack) {
        throw new AssertionError("this command takes no stack");
    }

    /** Refuses options that do not go together, before any work. */
    protected void checkOptions() {}

    protected Dyad.Builder builder() {
        return options.builder(terminal);
    }

    protected boolean isExact() {
        return exact || modulus != null || traits.contains(Trait.ALWAYS_EXACT);
    }

    @Override
    public Integer call() throws IOException {
        options.tolerance();
        if (options.hasTolerance() && (isExact() || !traits.contains(Trait.TOLERANCE))) {
            terminal.say((isExact() ? "exact arithmetic" : "this command")
                    + " uses no tolerance, so --rtol and --atol have no effect");
        }
        try (StackedFile stack = traits.contains(Trait.STACKS) ? StackedFile.ofMatrices(file) : null) {
            if (stack != null) {
                return runOnEach(stack);
            }
        }
        options.destination.require(
                traits.contains(Trait.MATRIX_RESULT), MatrixWriter::canWrite, ".csv, .tsv, .txt, .mtx, .npy");
        checkOptions();
        if (isExact()) {
            if (options.backend != null) {
                terminal.say("exact arithmetic always takes the fastest CPU backend, so --backend has no effect");
            }
            ExactMatrix a = inputs.readExact(terminal, file, modulus == null ? Field.RATIONALS : Field.modulo(modulus));
            requireRoom(a.rows(), a.columns());
            terminal.onProgress("working", Double.NaN);
            return runExactWithProgress(a);
        }
        Table a = inputs.read(terminal, file);
        requireRoom(a.rows(), a.columns());
        if (traits.contains(Trait.TOLERANCE)) {
            options.questionTheDefault(terminal, file, inputs.epsilon(), Math.max(a.rows(), a.columns()));
        }
        terminal.onProgress("working", Double.NaN);
        try (Dyad dyad = builder().build()) {
            Report report = new Report(dyad.backend());
            if (a instanceof Table.Paired complex) {
                run(dyad, complex.a(), report);
            } else {
                run(dyad, ((Table.Rounded) a).a(), report);
            }
            return report.print(terminal, options.destination);
        }
    }

    private int runOnEach(StackedFile stack) throws IOException {
        StackJob job = onEach(stack);
        if (isExact()) {
            throw new IllegalArgumentException(stack + ", but --exact and --mod take one matrix");
        }
        if (traits.contains(Trait.TOLERANCE)) {
            options.questionTheDefault(terminal, file, stack.epsilon(), Math.max(stack.rows(), stack.columns()));
        }
        return job.run(terminal, options);
    }

    /** Reading refuses what is too large, but a matrix with no entries takes no memory until its lines are put in order. */
    private void requireRoom(int rows, int columns) {
        long bytes = (long) Integer.BYTES * Math.max(rows, columns);
        if (bytes > Runtime.getRuntime().maxMemory() && !traits.contains(Trait.ANY_EMPTY_SHAPE)) {
            throw new IllegalArgumentException(file + ": the matrix is " + rows + "x" + columns
                    + " and has no entries, but this command needs over " + (bytes >> 20) + " MB for its "
                    + (rows > columns ? "rows" : "columns") + " alone, more than the heap has");
        }
    }

    /** Printing is part of the work, since a report may make some of its values only then. */
    private int runExactWithProgress(ExactMatrix a) throws IOException {
        try {
            return Exact.withProgress(terminal, () -> {
                try {
                    Report report = new Report("exact");
                    runExact(a, report);
                    return report.print(terminal, options.destination);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    protected void refuseModulus(String what) {
        if (modulus != null) {
            throw new IllegalArgumentException("there is no such thing as " + what
                    + " modulo a prime, where vectors have no length: leave out --mod, or use 'dyad solve'");
        }
    }

    protected void warnOfDoubt(Optional<String> doubt) {
        doubt.ifPresent(why -> terminal.say("warning: the result is ambiguous: " + Plain.countedFromOne(why)
                + ". --rtol R, with the precision of your data, takes what is smaller for noise"
                + (inputs.metComplex() ? "" : "; --exact takes every digit for data")));
    }
}
