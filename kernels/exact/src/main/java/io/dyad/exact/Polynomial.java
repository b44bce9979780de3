package io.dyad.exact;

import io.dyad.exact.internal.integer.Fractions;
import io.dyad.exact.internal.work.Meter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** An immutable polynomial in one variable over a {@link Field}. */
public final class Polynomial {
    private final Field field;
    private final List<BigFraction> coefficients;

    private Polynomial(Field field, List<BigFraction> coefficients) {
        this.field = field;
        this.coefficients = coefficients;
    }

    /** Takes the coefficients, constant term first. Leading zeros are dropped. */
    public static Polynomial of(Field field, List<BigFraction> coefficients) {
        ExactMatrix row = ExactMatrix.of(field, 1, coefficients.size(), (i, j) -> coefficients.get(j));
        int length = coefficients.size();
        while (length > 0 && row.get(0, length - 1).signum() == 0) {
            length--;
        }
        return new Polynomial(
                field, IntStream.range(0, length).mapToObj(j -> row.get(0, j)).toList());
    }

    /** Takes integer coefficients, constant term first. */
    public static Polynomial of(Field field, long... coefficients) {
        return of(field, Arrays.stream(coefficients).mapToObj(BigFraction::of).toList());
    }

    /** The field of the coefficients. */
    public Field field() {
        return field;
    }

    /** The coefficients, constant term first; none for the zero polynomial. */
    public List<BigFraction> coefficients() {
        return coefficients;
    }

    /** The highest power, or −1 for the zero polynomial. */
    public int degree() {
        return coefficients.size() - 1;
    }

    /** The coefficient of any power, zero where there is none. */
    BigFraction coefficient(int power) {
        return power < 0 || power > degree() ? BigFraction.ZERO : coefficients.get(power);
    }

    /** The product p(A)·X, by Horner's rule. */
    ExactMatrix apply(ExactMatrix a, ExactMatrix x) {
        ExactMatrix sum = x.times(coefficient(degree()));
        for (int power = degree() - 1; power >= 0; power--) {
            sum = a.times(sum).plus(x.times(coefficient(power)));
        }
        return sum;
    }

    Polynomial times(Polynomial other) {
        return of(
                field,
                IntStream.rangeClosed(0, degree() + other.degree())
                        .mapToObj(power -> IntStream.rangeClosed(0, degree())
                                .mapToObj(k -> Fractions.product(coefficient(k), other.coefficient(power - k)))
                                .reduce(BigFraction.ZERO, Fractions::sum))
                        .toList());
    }

    Polynomial derivative() {
        return of(
                field,
                IntStream.rangeClosed(1, degree())
                        .mapToObj(power -> coefficient(power).multiply(power))
                        .toList());
    }

    Polynomial monic() {
        return of(
                field,
                coefficients.stream()
                        .map(value -> value.divide(coefficient(degree())))
                        .toList());
    }

    Division divide(Polynomial monic) {
        List<BigFraction> work = new ArrayList<>(coefficients);
        int split = Math.min(monic.degree(), work.size());
        for (int top = degree(); top >= split; top--) {
            Meter.checkInterrupt();
            BigFraction weight = Fractions.negate(work.get(top));
            for (int k = 1; k <= split; k++) {
                work.set(
                        top - k,
                        Fractions.sum(work.get(top - k), Fractions.product(weight, monic.coefficient(split - k))));
            }
        }
        return new Division(of(field, work.subList(split, work.size())), of(field, work.subList(0, split)));
    }

    record Division(Polynomial quotient, Polynomial remainder) {}

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Polynomial polynomial
                && field.equals(polynomial.field)
                && coefficients.equals(polynomial.coefficients);
    }

    @Override
    public int hashCode() {
        return coefficients.hashCode();
    }

    /** Such as {@code x^2 - 1/2 x + 3}. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (int power = degree(); power >= 0; power--) {
            BigFraction value = coefficient(power);
            if (value.signum() != 0) {
                text.append(text.isEmpty() ? (value.signum() < 0 ? "-" : "") : value.signum() < 0 ? " - " : " + ");
                String number = power > 0 && value.abs().equals(BigFraction.ONE)
                        ? ""
                        : value.abs().toString().replace(" ", "");
                text.append((number + (power == 0 ? "" : power == 1 ? " x" : " x^" + power)).strip());
            }
        }
        return text.isEmpty() ? "0" : text.toString();
    }
}
