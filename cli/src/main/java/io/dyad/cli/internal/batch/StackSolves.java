package io.dyad.cli.internal.batch;

import io.dyad.Batch;
import io.dyad.BatchSolution;
import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.Status;
import io.dyad.Tolerance;
import io.dyad.cli.internal.batch.StackOutput.Answer;
import io.dyad.complex.ComplexBatch;
import io.dyad.complex.ComplexBatchSolution;
import io.dyad.complex.ComplexDyad;
import io.dyad.complex.ComplexMatrix;
import java.io.IOException;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Each member's solution, or its inverse. */
public final class StackSolves extends StackJob {
    /** Null for the identity. */
    private final @Nullable StackedFile sides;

    private final Tolerance tolerance;
    private final Tally singular = tally(Status.SINGULAR.label(), "");
    private final Tally ambiguous = tally(
            "of the singular ambiguous",
            "What would make them regular is as small as rounding: 'dyad solve' on one says why, and --rtol 0 takes it for data");

    private StackSolves(StackedFile a, @Nullable StackedFile sides, Grid grid, Answer answer, Tolerance tolerance) {
        super(a, grid, answer);
        this.sides = sides;
        this.tolerance = tolerance;
    }

    public static StackJob inverses(StackedFile a, Tolerance tolerance) {
        a.requireSquare();
        return new StackSolves(a, null, a.grid(), new Answer("inverse", a.isComplex(), a.memberShape()), tolerance);
    }

    static StackJob systems(StackedFile a, StackedFile b, Tolerance tolerance) throws IOException {
        a.requireSquare();
        if (a.isComplex() != b.isComplex()) {
            (a.isComplex() ? b : a).holdComplex();
        }
        boolean vectors = b.dimensions() == 1 || b.dimensions() == a.dimensions() - 1;
        if (vectors) {
            b.holdVectors();
        }
        String reading = ". " + a + " and " + b
                + (vectors && b.dimensions() > 1 ? ": with one dimension fewer it holds vectors, ... x n" : "");
        Grid grid = a.grid().broadcast(b.grid());
        if (grid == null) {
            throw new IllegalArgumentException("there are " + a.grid() + " matrices but " + b.grid()
                    + " right sides, and in each dimension the two must be equal or one of them 1" + reading);
        }
        if (a.rows() != b.rows()) {
            throw new IllegalArgumentException(
                    "the matrices have " + a.rows() + " rows but the right sides have " + b.rows() + reading);
        }
        return new StackSolves(a, b, grid, new Answer("x", a.isComplex(), b.memberShape()), tolerance);
    }

    @Override
    void answer(Dyad dyad, Batch a, long first, StackOutput output) throws IOException {
        int n = a.rows();
        Batch b = sides == null
                ? Batch.rowMajor(1, n, n, Matrix.identity(n).toRowMajor())
                : sides.read(grid, first, a.count());
        BatchSolution solved = dyad.solveBatch(a, b, tolerance);
        accept(solved.toRowMajor(), a.count(), solved::status, solved::ambiguous, first, output);
    }

    @Override
    void answer(ComplexDyad dyad, ComplexBatch a, long first, StackOutput output) throws IOException {
        int n = a.rows();
        ComplexBatch b = sides == null
                ? ComplexBatch.rowMajor(
                        1, n, n, ComplexMatrix.of(Matrix.identity(n)).toRowMajor())
                : sides.readComplex(grid, first, a.count());
        ComplexBatchSolution solved = dyad.solveBatch(a, b, tolerance);
        accept(solved.toRowMajor(), a.count(), solved::status, solved::ambiguous, first, output);
    }

    private void accept(
            double[] x, int count, IntFunction<Status> status, IntPredicate inDoubt, long first, StackOutput output)
            throws IOException {
        Status[] statuses = new Status[count];
        BitSet doubts = new BitSet();
        for (int k = 0; k < count; k++) {
            statuses[k] = status.apply(k);
            doubts.set(k, inDoubt.test(k));
            singular.addIf(statuses[k] == Status.SINGULAR, first + k);
            nonFinite.addIf(statuses[k] == Status.NON_FINITE, first + k);
            ambiguous.addIf(doubts.get(k), first + k);
        }
        output.accept(x, statuses, doubts);
    }

    @Override
    long failures() {
        return singular.count() + nonFinite.count();
    }

    @Override
    String title(long answered) {
        return (sides == null ? "Inverted " : "Solved ") + answered + " of " + grid.count()
                + (sides == null ? " matrices." : " systems.");
    }
}
