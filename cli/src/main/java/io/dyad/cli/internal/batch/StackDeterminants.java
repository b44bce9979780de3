package io.dyad.cli.internal.batch;

import io.dyad.Batch;
import io.dyad.BatchLu;
import io.dyad.Determinant;
import io.dyad.Dyad;
import io.dyad.Status;
import io.dyad.cli.internal.batch.StackOutput.Answer;
import io.dyad.cli.internal.output.ComplexNumber;
import io.dyad.cli.internal.output.Plain;
import io.dyad.complex.Complex;
import io.dyad.complex.ComplexBatch;
import io.dyad.complex.ComplexDeterminant;
import io.dyad.complex.ComplexDyad;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Each member's determinant. Its bound takes far longer than its value, so only JSON has that. */
public final class StackDeterminants extends StackJob {
    private final Tally singular = tally("singular or nearly so", "Their determinants may be all rounding");
    private final Tally outOfRange = tally("out of the range of a double", "--json has their signs and logarithms");

    public StackDeterminants(StackedFile a) {
        super(
                a,
                squareGrid(a),
                new Answer(
                        "value",
                        a.isComplex(),
                        new long[0],
                        value -> value,
                        List.of("sign", "logAbs", "forwardError")));
    }

    private static Grid squareGrid(StackedFile a) {
        a.requireSquare();
        return a.grid();
    }

    @Override
    void answer(Dyad dyad, Batch a, long first, StackOutput output) throws IOException {
        BatchLu factors = dyad.luBatch(a);
        double[] values = new double[a.count()];
        Status[] statuses = new Status[a.count()];
        for (int k = 0; k < values.length; k++) {
            statuses[k] = factors.status(k);
            // A failed member gets the scaling of a single determinant, under which its factors cannot overflow.
            boolean alone = statuses[k] != Status.OK && isFinite(a.get(k));
            Determinant determinant = alone ? dyad.determinant(a.get(k)) : factors.determinant(k);
            if (alone && statuses[k] == Status.NON_FINITE) {
                statuses[k] = determinant.forwardError() < 1 ? Status.OK : Status.SINGULAR;
            }
            boolean finite = statuses[k] != Status.NON_FINITE;
            boolean inRange = Plain.isInRange(determinant);
            values[k] = inRange ? determinant.value() : Double.NaN;
            singular.addIf(statuses[k] == Status.SINGULAR, first + k);
            nonFinite.addIf(!finite, first + k);
            outOfRange.addIf(!inRange, first + k);
            if (output.writesJson()) {
                output.add("sign", finite ? determinant.sign() : null);
                output.add("logAbs", determinant.logAbs());
                output.add("forwardError", determinant.forwardError());
            }
        }
        output.accept(values, statuses, new BitSet());
    }

    /** A member is singular if no digit of its determinant is sure. */
    @Override
    void answer(ComplexDyad dyad, ComplexBatch a, long first, StackOutput output) throws IOException {
        double[] values = new double[2 * a.count()];
        Arrays.fill(values, Double.NaN);
        Status[] statuses = new Status[a.count()];
        for (int k = 0; k < statuses.length; k++) {
            ComplexDeterminant determinant = isFinite(a.get(k)) ? dyad.determinant(a.get(k)) : null;
            statuses[k] = determinant == null
                    ? Status.NON_FINITE
                    : determinant.forwardError() < 1 ? Status.OK : Status.SINGULAR;
            if (determinant != null && Plain.isInRange(determinant)) {
                values[2 * k] = determinant.value().re();
                values[2 * k + 1] = determinant.value().im();
            }
            singular.addIf(statuses[k] == Status.SINGULAR, first + k);
            nonFinite.addIf(determinant == null, first + k);
            outOfRange.addIf(determinant != null && !Plain.isInRange(determinant), first + k);
            if (output.writesJson()) {
                output.add(
                        "sign",
                        new ComplexNumber(
                                determinant == null ? new Complex(Double.NaN, Double.NaN) : determinant.phase()));
                output.add("logAbs", determinant == null ? Double.NaN : determinant.logAbs());
                output.add("forwardError", determinant == null ? Double.NaN : determinant.forwardError());
            }
        }
        output.accept(values, statuses, new BitSet());
    }

    @Override
    String title(long answered) {
        return "The determinants of " + answered + " of " + grid.count() + " matrices.";
    }
}
