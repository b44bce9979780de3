package io.dyad.complex.internal;

import io.dyad.complex.Complex;
import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Borrowed;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Magnitudes;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Survey;
import io.dyad.spi.Primitives;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** PA = LU, packed and planar, on the host. */
public final class ComplexFactors {
    final Compute compute;
    final Dense lu;
    final Magnitudes magnitudes;
    private final int[] swaps;

    /** The sum of the exponents by which rows and columns were scaled. */
    private final long scaledBy;

    private @Nullable EmbeddedFactors embedded;

    /** Factors a copy, which is first equilibrated by powers of two if that is asked for. */
    public ComplexFactors(Object dyad, Interleaved a, boolean equilibrates) {
        compute = Borrowed.from(dyad).onHost();
        lu = Dense.zeros(2 * a.rows(), a.columns());
        a.planarInto(lu.data, lu.offset, lu.rowStep);
        scaledBy = equilibrates ? equilibrate(a.requireFinite("the matrix")) : 0;
        Primitives primitives = compute.primitivesFor(lu);
        double[] sums = new double[lu.columns];
        double largest = primitives.copyAddingMagnitudes(
                lu.rows, lu.columns, lu.data, lu.offset, lu.rowStep, lu.data, lu.offset, lu.rowStep, sums);
        if (!Double.isFinite(largest)) {
            a.requireFinite("the matrix");
        }
        magnitudes = Magnitudes.of(lu, largest, primitives.largest(sums.length, sums, 0));
        swaps = BlockedComplexLu.factor(compute, lu);
        // An overflow spreads down its column, so it reaches the diagonal or U's last row.
        int last = swaps.length - 1;
        if (IntStream.rangeClosed(0, last).mapToObj(this::pivot).anyMatch(pivot -> !Double.isFinite(pivot.abs()))
                || (last >= 0 && compute.firstNonFinite(lu.block(2 * last, 0, 2, lu.columns)) >= 0)) {
            throw new ArithmeticException(
                    "the factors overflow the range of a double; rescale the matrix, or use ComplexDyad.solve, which does");
        }
    }

    /** Both parts of an entry get the scaling of the larger. */
    private long equilibrate(Interleaved a) {
        Dense sizes = Dense.of(
                a.rows(), a.columns(), (i, j) -> Math.max(Math.abs(a.part(i, j, 0)), Math.abs(a.part(i, j, 1))));
        Scaling scaling = Scaling.NONE.thenRowsFirst(Survey.of(compute, sizes));
        for (int i = 0; i < lu.rows && !scaling.isIdentity(); i++) {
            for (int j = 0; j < lu.columns; j++) {
                lu.set(i, j, Math.scalb(lu.get(i, j), scaling.row(i / 2) + scaling.column(j)));
            }
        }
        return IntStream.range(0, a.rows()).mapToLong(scaling::row).sum()
                + IntStream.range(0, a.columns()).mapToLong(scaling::column).sum();
    }

    public String backend() {
        return compute.backend;
    }

    public int rows() {
        return lu.rows / 2;
    }

    public int columns() {
        return lu.columns;
    }

    Complex pivot(int k) {
        return new Complex(lu.get(2 * k, k), lu.get(2 * k + 1, k));
    }

    public int[] rowOrder() {
        return RowSwaps.order(rows(), swaps);
    }

    public Interleaved lower() {
        return Interleaved.of(
                rows(), swaps.length, (i, k, part) -> k < i ? lu.get(2 * i + part, k) : k == i && part == 0 ? 1 : 0);
    }

    public Interleaved upper() {
        return Interleaved.of(swaps.length, columns(), (k, j, part) -> j >= k ? lu.get(2 * k + part, j) : 0);
    }

    /** The largest part in U over the largest in A. */
    public double growth() {
        Primitives primitives = compute.primitivesFor(lu);
        double largest = IntStream.range(0, 2 * swaps.length)
                .mapToDouble(i -> primitives.largest(lu.columns - i / 2, lu.data, lu.index(i, i / 2)))
                .max()
                .orElse(0);
        return magnitudes.largest() == 0 ? 1 : largest / magnitudes.largest();
    }

    /** mantissa·2^exponent, where the mantissa is zero or its larger part is from 1 up to 2. */
    public record Product(Complex mantissa, long exponent) {
        static Product of(Complex value) {
            double size = Math.max(Math.abs(value.re()), Math.abs(value.im()));
            int exponent = size == 0 ? 0 : Scaling.exponent(size);
            return new Product(
                    new Complex(Math.scalb(value.re(), -exponent) + 0.0, Math.scalb(value.im(), -exponent) + 0.0),
                    exponent);
        }

        Product times(Product other) {
            Product product = of(mantissa.times(other.mantissa));
            return new Product(product.mantissa, product.exponent + exponent + other.exponent);
        }

        /** The number over its modulus, or zero. */
        public Complex phase() {
            double modulus = mantissa.abs();
            return modulus == 0 ? mantissa : new Complex(mantissa.re() / modulus, mantissa.im() / modulus);
        }
    }

    /** That of the matrix as it was given. It is square. */
    public Product determinant() {
        Product product = new Product(new Complex(RowSwaps.sign(swaps, 0, swaps.length), 0), -scaledBy);
        for (int k = 0; k < swaps.length; k++) {
            product = product.times(Product.of(pivot(k)));
        }
        return product;
    }

    /** Made when first asked for, in twice the memory. The matrix is square. */
    public synchronized EmbeddedFactors embedded() {
        if (embedded == null) {
            embedded = new EmbeddedFactors(this);
        }
        return embedded;
    }
}
