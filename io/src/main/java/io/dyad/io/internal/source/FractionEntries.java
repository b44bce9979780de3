package io.dyad.io.internal.source;

import io.dyad.io.FractionTable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Collects numbers exactly as they are written. */
public final class FractionEntries implements Entries<FractionTable> {
    private final List<Numeral.Fraction> values = new ArrayList<>();

    @Override
    public int bytesEach() {
        return 128;
    }

    @Override
    public void append(Numeral value) throws Numeral.Refused {
        values.add(value.toFraction());
    }

    @Override
    public double appended(int index) {
        return values.get(index).numerator().doubleValue()
                / values.get(index).denominator().doubleValue();
    }

    @Override
    public void allocate(int count) {
        values.addAll(Collections.nCopies(count, new Numeral.Fraction(BigInteger.ZERO, BigInteger.ONE)));
    }

    @Override
    public void add(int index, Numeral value, boolean negated) throws Numeral.Refused {
        Numeral.Fraction old = values.get(index);
        Numeral.Fraction term = value.toFraction();
        BigInteger common = old.denominator()
                .divide(old.denominator().gcd(term.denominator()))
                .multiply(term.denominator());
        BigInteger added = term.numerator().multiply(common.divide(term.denominator()));
        values.set(
                index,
                new Numeral.Fraction(
                        old.numerator()
                                .multiply(common.divide(old.denominator()))
                                .add(negated ? added.negate() : added),
                        common));
    }

    @Override
    public void put(int index, double value) {
        values.set(index, Numeral.Fraction.of(new BigDecimal(value)));
    }

    @Override
    public void put(int index, BigInteger value) {
        values.set(index, new Numeral.Fraction(value, BigInteger.ONE));
    }

    @Override
    public void discard() {
        values.clear();
    }

    @Override
    public FractionTable finish(int rows, int columns, boolean rowMajor) {
        List<Numeral.Fraction> ordered = rowMajor
                ? values
                : IntStream.range(0, values.size())
                        .mapToObj(k -> values.get(k % columns * rows + k / columns))
                        .toList();
        return FractionTable.rowMajor(
                rows,
                columns,
                ordered.stream().map(Numeral.Fraction::numerator).toList(),
                ordered.stream().map(Numeral.Fraction::denominator).toList());
    }

    @Override
    public FractionTable select(FractionTable matrix, IntFunction<int[]> choice) {
        int[] chosen = choice.apply(matrix.columns());
        discard();
        for (int i = 0; i < matrix.rows(); i++) {
            for (int j : chosen) {
                values.add(new Numeral.Fraction(matrix.numerator(i, j), matrix.denominator(i, j)));
            }
        }
        return finish(matrix.rows(), chosen.length, true);
    }
}
