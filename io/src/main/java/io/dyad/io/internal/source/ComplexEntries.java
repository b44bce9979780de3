package io.dyad.io.internal.source;

import io.dyad.Matrix;
import io.dyad.complex.ComplexMatrix;
import java.math.BigInteger;
import java.util.function.IntFunction;

/** Collects real and imaginary parts apart. What is put or added here is a real part. */
public final class ComplexEntries implements Entries<ComplexMatrix> {
    private final DoubleEntries real = new DoubleEntries();
    private final DoubleEntries imaginary = new DoubleEntries();

    @Override
    public DoubleEntries imaginary() {
        return imaginary;
    }

    @Override
    public void storedWith(double epsilon) {
        real.storedWith(epsilon);
    }

    public double epsilon() {
        return real.epsilon();
    }

    /** The parts, and then the pairs. */
    @Override
    public int bytesEach() {
        return 4 * Double.BYTES;
    }

    @Override
    public void append(Numeral value) throws Numeral.Refused {
        real.append(value);
        imaginary.append(value.imaginary());
    }

    @Override
    public double appended(int index) {
        return real.appended(index);
    }

    @Override
    public void allocate(int count) {
        real.allocate(count);
        imaginary.allocate(count);
    }

    @Override
    public void add(int index, Numeral value, boolean negated) throws Numeral.Refused {
        real.add(index, value, negated);
    }

    @Override
    public void put(int index, double value) {
        real.put(index, value);
    }

    @Override
    public void put(int index, BigInteger value) {
        real.put(index, value);
    }

    @Override
    public void discard() {
        real.discard();
        imaginary.discard();
    }

    @Override
    public ComplexMatrix finish(int rows, int columns, boolean rowMajor) {
        return ComplexMatrix.of(real.finish(rows, columns, rowMajor), imaginary.finish(rows, columns, rowMajor));
    }

    @Override
    public ComplexMatrix select(ComplexMatrix matrix, IntFunction<int[]> choice) {
        int[] chosen = choice.apply(matrix.columns());
        Matrix parts = real.select(matrix.real(), count -> chosen);
        return ComplexMatrix.of(parts, imaginary.select(matrix.imaginary(), count -> chosen));
    }
}
