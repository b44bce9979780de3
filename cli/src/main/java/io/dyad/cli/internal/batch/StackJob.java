package io.dyad.cli.internal.batch;

import io.dyad.Batch;
import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Status;
import io.dyad.cli.internal.batch.StackOutput.Answer;
import io.dyad.cli.internal.frame.CommonOptions;
import io.dyad.cli.internal.output.Exit;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.complex.ComplexBatch;
import io.dyad.complex.ComplexDyad;
import io.dyad.complex.ComplexMatrix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A command's work on each member of a stack, in chunks, so that its files may be of any size. */
public abstract class StackJob {
    /** A chunk takes this share of the heap at most, and no more than keeps a device busy. */
    private static final int HEAP_SHARE = 16;

    private static final long MAX_CHUNK_BYTES = 64 << 20;

    final Grid grid;

    /** The members that have no answer for that reason. */
    final Tally nonFinite;

    private final StackedFile matrices;
    private final Answer answer;
    private final List<Tally> tallies = new ArrayList<>();

    StackJob(StackedFile matrices, Grid grid, Answer answer) {
        this.matrices = matrices;
        this.grid = grid;
        this.answer = answer;
        nonFinite = new Tally(grid, Status.NON_FINITE.label(), "");
    }

    /** One that is told at the end. */
    final Tally tally(String kind, String advice) {
        tallies.add(new Tally(grid, kind, advice));
        return tallies.get(tallies.size() - 1);
    }

    static boolean isFinite(Matrix member) {
        return Arrays.stream(member.toRowMajor()).allMatch(Double::isFinite);
    }

    static boolean isFinite(ComplexMatrix member) {
        return Arrays.stream(member.toRowMajor()).allMatch(Double::isFinite);
    }

    /** Answers for a chunk, whose first member has this number. */
    abstract void answer(Dyad dyad, Batch a, long first, StackOutput output) throws IOException;

    abstract void answer(ComplexDyad dyad, ComplexBatch a, long first, StackOutput output) throws IOException;

    abstract String title(long answered);

    /** The members with no answer, which make the command fail. */
    long failures() {
        return nonFinite.count();
    }

    /** Returns the exit status. */
    public final int run(Terminal terminal, CommonOptions options) throws IOException {
        options.destination.require(
                true, file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".npy"), ".npy");
        long count = grid.count();
        // A member, its factors, a side, its answer and their copies.
        long memberBytes = Double.BYTES
                * (8 + 3L * matrices.size() + (answer.complex() ? 8 : 4) * new Grid(answer.shape()).count());
        long bytes = Math.min(MAX_CHUNK_BYTES, Runtime.getRuntime().maxMemory() / HEAP_SHARE);
        int chunk = (int) Math.max(1, bytes / memberBytes);
        try (Dyad dyad = options.open((job, fraction) -> {});
                StackOutput output = new StackOutput(terminal, options.destination, dyad.backend(), grid, answer)) {
            for (long first = 0; first < count; first += chunk) {
                terminal.onProgress("batch", (double) first / count);
                int members = (int) Math.min(chunk, count - first);
                if (matrices.isComplex()) {
                    answer(ComplexDyad.of(dyad), matrices.readComplex(grid, first, members), first, output);
                } else {
                    answer(dyad, matrices.read(grid, first, members), first, output);
                }
            }
            output.finish(title(count - failures()));
        }
        tallies.forEach(tally -> tally.tell(terminal));
        nonFinite.tell(terminal);
        return failures() == 0 ? Exit.DONE : Exit.NO_ANSWER;
    }
}
