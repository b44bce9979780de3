package io.dyad.cli.internal.output;

import io.dyad.Matrix;
import io.dyad.complex.ComplexMatrix;
import io.dyad.exact.ExactMatrix;
import io.dyad.io.FractionTable;
import io.dyad.io.MatrixWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** A matrix of doubles, of complex numbers or of exact ones, as output sees it. */
public interface Table {
    int rows();

    int columns();

    /** A {@link Double}, a {@link ComplexNumber} or a {@link BigFraction}. */
    Number get(int row, int column);

    Table transpose();

    void write(Path file) throws IOException;

    void writeCsv(OutputStream out) throws IOException;

    static Table of(Matrix a) {
        return new Rounded(a);
    }

    static Table of(ExactMatrix a) {
        return new Unrounded(a);
    }

    static Table of(ComplexMatrix a) {
        return new Paired(a);
    }

    record Paired(ComplexMatrix a) implements Table {
        @Override
        public int rows() {
            return a.rows();
        }

        @Override
        public int columns() {
            return a.columns();
        }

        @Override
        public Number get(int row, int column) {
            return new ComplexNumber(a.get(row, column));
        }

        @Override
        public Table transpose() {
            return of(a.transpose());
        }

        @Override
        public void write(Path file) throws IOException {
            MatrixWriter.write(a, file);
        }

        @Override
        public void writeCsv(OutputStream out) throws IOException {
            MatrixWriter.writeCsv(a, out);
        }
    }

    record Rounded(Matrix a) implements Table {
        @Override
        public int rows() {
            return a.rows();
        }

        @Override
        public int columns() {
            return a.columns();
        }

        @Override
        public Number get(int row, int column) {
            return a.get(row, column);
        }

        @Override
        public Table transpose() {
            return of(a.transpose());
        }

        @Override
        public void write(Path file) throws IOException {
            MatrixWriter.write(a, file);
        }

        @Override
        public void writeCsv(OutputStream out) throws IOException {
            MatrixWriter.writeCsv(a, out);
        }
    }

    record Unrounded(ExactMatrix a) implements Table {
        @Override
        public int rows() {
            return a.rows();
        }

        @Override
        public int columns() {
            return a.columns();
        }

        @Override
        public Number get(int row, int column) {
            return a.get(row, column);
        }

        @Override
        public Table transpose() {
            return of(a.transpose());
        }

        @Override
        public void write(Path file) throws IOException {
            MatrixWriter.write(fractions(), file);
        }

        @Override
        public void writeCsv(OutputStream out) throws IOException {
            MatrixWriter.writeCsv(fractions(), out);
        }

        private FractionTable fractions() {
            List<BigFraction> entries = IntStream.range(0, rows() * columns())
                    .mapToObj(k -> a.get(k / columns(), k % columns()))
                    .toList();
            return FractionTable.rowMajor(
                    rows(),
                    columns(),
                    entries.stream().map(BigFraction::getNumerator).toList(),
                    entries.stream().map(BigFraction::getDenominator).toList());
        }
    }
}
