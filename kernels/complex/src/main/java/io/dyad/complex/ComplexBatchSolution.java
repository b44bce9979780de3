package io.dyad.complex;

import io.dyad.Batch;
import io.dyad.BatchSolution;
import io.dyad.Dyad;
import io.dyad.Status;
import io.dyad.Tolerance;
import io.dyad.complex.internal.Interleaved;
import io.dyad.complex.internal.Pieces;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;

/** An answer and a status for each member of a complex batch. A failed member's answer is NaN. Immutable. */
public final class ComplexBatchSolution {
    private final String backend;
    private final double[] x;
    private final ComplexBatch answers;
    private final Status[] statuses;
    private final BitSet ambiguous = new BitSet();

    /** Embeds a piece of the batch at a time. */
    ComplexBatchSolution(Dyad dyad, ComplexBatch a, ComplexBatch b, Tolerance tolerance) {
        int count = a.count();
        int n = a.rows();
        int sides = b.columns();
        backend = dyad.backend();
        x = new double[Interleaved.length(ComplexBatch.words(count, n, sides), count, n, sides)];
        answers = ComplexBatch.rowMajor(count, n, sides, x);
        statuses = new Status[count];
        Pieces pieces = new Pieces(dyad, count, n, sides);
        for (int first = 0; first < count; first += pieces.members) {
            int members = Math.min(pieces.members, count - first);
            Batch matrices = pieces.embedded(first, members, a::entries);
            Batch planar = b.count() == 1 ? pieces.planar(0, 1, b::entries) : pieces.planar(first, members, b::entries);
            BatchSolution solved = dyad.solveBatch(matrices, planar, tolerance);
            pieces.interleave(solved.toRowMajor(), x, first);
            for (int k = 0; k < members; k++) {
                statuses[first + k] = solved.status(k);
                ambiguous.set(first + k, solved.ambiguous(k));
            }
        }
    }

    /** The name of the backend that made this. */
    public String backend() {
        return backend;
    }

    /** The number of members. */
    public int count() {
        return statuses.length;
    }

    /** What became of one member. */
    public Status status(int member) {
        return statuses[Objects.checkIndex(member, count())];
    }

    /** Whether a member is called singular only because it is in doubt. */
    public boolean ambiguous(int member) {
        return ambiguous.get(Objects.checkIndex(member, count()));
    }

    /** The members whose status is not {@link Status#OK}, in order. */
    public int[] failures() {
        return IntStream.range(0, count())
                .filter(member -> statuses[member] != Status.OK)
                .toArray();
    }

    /** One member's answer, in the shape of its right side. */
    public ComplexMatrix solution(int member) {
        return answers.get(member);
    }

    /** A copy of all the answers, member after member, each row after row, with two doubles for each entry. */
    public double[] toRowMajor() {
        return x.clone();
    }
}
