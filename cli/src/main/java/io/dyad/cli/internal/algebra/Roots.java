package io.dyad.cli.internal.algebra;

import io.dyad.cli.internal.output.Plain;
import io.dyad.exact.Polynomial;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * The roots of a monic polynomial in decimals, by Aberth's iteration. None may be zero or repeat. A disc of radius
 * n·|p(z)/p′(z)| about any z holds a root, so once all n discs are tiny beside their distances, the digits are proved.
 * Until then the precision doubles: coefficients rounded to doubles could move roots anywhere.
 */
final class Roots {
    private static final int FIRST_DIGITS = 40;
    private static final int MOST_DIGITS = 5000;

    /** A disc is this much smaller than its root, and than the distance to any other. */
    private static final int SURE_DIGITS = 20;

    /** A real part that is so much smaller than its root is shown as none. */
    private static final int SHOWN_DIGITS = 12;

    private static final MathContext ROUGH = MathContext.DECIMAL64;

    private final List<BigFraction> exact;
    private final int degree;
    private final Complex[] roots;

    private Roots(Polynomial monic) {
        exact = monic.coefficients();
        degree = monic.degree();
        roots = starts();
    }

    /** By rising real part, with each conjugate pair once, as {@code a +/- bi}. */
    static String describe(Polynomial monic) {
        Roots search = new Roots(monic);
        for (int digits = FIRST_DIGITS; digits <= MOST_DIGITS; digits *= 2) {
            if (search.refine(new MathContext(digits))) {
                return search.text();
            }
        }
        return "too close together to tell apart in " + MOST_DIGITS + " digits";
    }

    /** Points on circles whose radii the upper hull of the coefficients' lengths gives, which are near the roots' own. */
    private Complex[] starts() {
        double[] lengths = exact.stream()
                .mapToDouble(c -> c.signum() == 0
                        ? Double.NEGATIVE_INFINITY
                        : c.getNumerator().abs().bitLength()
                                - c.getDenominator().bitLength())
                .toArray();
        Complex[] starts = new Complex[degree];
        for (int from = 0, to; from < degree; from = to) {
            to = degree;
            for (int k = degree - 1; k > from; k--) {
                to = (lengths[k] - lengths[from]) * (to - from) > (lengths[to] - lengths[from]) * (k - from) ? k : to;
            }
            double exponent = Math.log10(2) * (lengths[from] - lengths[to]) / (to - from);
            int whole = (int) exponent;
            double radius = Math.pow(10, exponent - whole);
            for (int k = from; k < to; k++) {
                // The offset keeps the points from being symmetric about the real axis, which they could never leave.
                double angle = 2 * Math.PI * (k - from) / (to - from) + from + 0.4;
                starts[k] = new Complex(
                        BigDecimal.valueOf(radius * Math.cos(angle)).scaleByPowerOfTen(whole),
                        BigDecimal.valueOf(radius * Math.sin(angle)).scaleByPowerOfTen(whole));
            }
        }
        return starts;
    }

    /** Moves each root until the polynomial's value there is rounding noise, and says whether all are then proved. */
    private boolean refine(MathContext digits) {
        List<BigDecimal> coefficients = exact.stream()
                .map(c -> new BigDecimal(c.getNumerator()).divide(new BigDecimal(c.getDenominator()), digits))
                .toList();
        List<BigDecimal> slopes = IntStream.rangeClosed(1, degree)
                .mapToObj(k -> coefficients.get(k).multiply(BigDecimal.valueOf(k)))
                .toList();
        Set<Integer> moving = IntStream.range(0, degree).boxed().collect(Collectors.toCollection(LinkedHashSet::new));
        // A cluster closes in by a constant factor a sweep, so it may need as many sweeps as there are digits.
        for (int sweep = 0; sweep < 2 * digits.getPrecision() && !moving.isEmpty(); sweep++) {
            moving.removeIf(i -> !move(i, evaluate(coefficients, roots[i], digits), slopes, digits));
        }
        return IntStream.range(0, degree)
                .allMatch(
                        i -> isProved(i, evaluate(coefficients, roots[i], digits), evaluate(slopes, roots[i], digits)));
    }

    private boolean move(int i, Value value, List<BigDecimal> slopes, MathContext digits) {
        if (value.number.magnitude().compareTo(value.error) <= 0) {
            return false;
        }
        Complex repulsion = Complex.ZERO;
        for (Complex other : roots) {
            repulsion = repulsion.plus(roots[i].minus(other, ROUGH).inverse(ROUGH), ROUGH);
        }
        Complex attraction = evaluate(slopes, roots[i], digits).number.times(value.number.inverse(digits), digits);
        roots[i] = roots[i].minus(attraction.minus(repulsion, digits).inverse(digits), digits);
        return true;
    }

    private boolean isProved(int i, Value value, Value slope) {
        BigDecimal room = nearest(i).min(roots[i].magnitude()).movePointLeft(SURE_DIGITS);
        BigDecimal most = value.number.magnitude().add(value.error, ROUGH).multiply(BigDecimal.valueOf(degree));
        return most.compareTo(room.multiply(slope.number.magnitude().subtract(slope.error, ROUGH))) < 0;
    }

    private BigDecimal nearest(int i) {
        return IntStream.range(0, degree)
                .filter(j -> j != i)
                .mapToObj(j -> roots[i].minus(roots[j], ROUGH).magnitude())
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    private Value evaluate(List<BigDecimal> coefficients, Complex z, MathContext digits) {
        Complex sum = Complex.ZERO;
        BigDecimal bound = BigDecimal.ZERO;
        BigDecimal magnitude = z.magnitude();
        for (int k = coefficients.size() - 1; k >= 0; k--) {
            sum = sum.times(z, digits).plus(Complex.of(coefficients.get(k)), digits);
            bound = bound.multiply(magnitude).add(coefficients.get(k).abs(), ROUGH);
        }
        return new Value(
                sum, bound.multiply(BigDecimal.valueOf(4L * degree)).scaleByPowerOfTen(1 - digits.getPrecision()));
    }

    private String text() {
        List<Complex> shown = new ArrayList<>();
        for (int i = 0; i < degree; i++) {
            Complex z = roots[i];
            // A root that is not real has its conjugate at twice its height.
            if (z.imaginary().abs().compareTo(nearest(i).movePointLeft(1)) < 0) {
                shown.add(Complex.of(z.real()));
            } else if (z.imaginary().signum() > 0) {
                boolean onAxis = z.real().abs().compareTo(z.magnitude().movePointLeft(SHOWN_DIGITS)) < 0;
                shown.add(new Complex(onAxis ? BigDecimal.ZERO : z.real().round(ROUGH), z.imaginary()));
            }
        }
        return shown.stream()
                .sorted(Comparator.comparing(Complex::real).thenComparing(Complex::imaginary))
                .map(z -> z.imaginary().signum() == 0
                        ? Plain.number(z.real(), Plain.DIGITS)
                        : Plain.number(z.real(), Plain.DIGITS) + " +/- " + Plain.number(z.imaginary(), Plain.DIGITS)
                                + "i")
                .collect(Collectors.joining(", "));
    }

    /** A polynomial's value, and a bound on its rounding error. */
    private record Value(Complex number, BigDecimal error) {}
}
