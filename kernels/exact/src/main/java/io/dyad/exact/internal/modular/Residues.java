package io.dyad.exact.internal.modular;

import io.dyad.exact.internal.integer.IntegerMatrix;

/** A mutable view of a matrix modulo a prime under 2⁶³. The operands of a method are of one modulus. */
public abstract sealed class Residues permits SmallResidues, WordResidues {
    public final long prime;
    public final int rows;
    public final int columns;

    Residues(long prime, int rows, int columns) {
        this.prime = prime;
        this.rows = rows;
        this.columns = columns;
    }

    public static Residues of(IntegerMatrix a, long prime) {
        return prime < SmallModulus.LIMIT
                ? SmallResidues.of(a, new SmallModulus((int) prime))
                : WordResidues.of(a, prime);
    }

    /** An entry, from 0 to p − 1. */
    public abstract long get(int row, int column);

    abstract void set(int row, int column, long value);

    /** A new matrix of the same modulus. */
    abstract Residues zeros(int height, int width);

    abstract Residues block(int row, int column, int height, int width);

    /** Overwrites this with the transpose of another. */
    abstract void copyTransposed(Residues from);

    /** This −= A·B. */
    abstract void subtractProduct(Residues a, Residues b);

    /** Multiplies a row from a column on. */
    abstract void scale(int row, int from, long factor);

    /** The product of two entries. */
    abstract long times(long a, long b);

    /** The inverse of a residue from 1 to p − 1. */
    public static long inverse(long value, long prime) {
        long remainder = prime;
        long next = value;
        long cofactor = 0;
        long nextCofactor = 1;
        while (next != 1) {
            long quotient = remainder / next;
            long rest = remainder - quotient * next;
            long restCofactor = cofactor - quotient * nextCofactor;
            remainder = next;
            cofactor = nextCofactor;
            next = rest;
            nextCofactor = restCofactor;
        }
        return Math.floorMod(nextCofactor, prime);
    }

    final void swapRows(int first, int second) {
        for (int j = 0; j < columns; j++) {
            swap(first, j, second, j);
        }
    }

    final void swapColumns(int first, int second) {
        for (int i = 0; i < rows; i++) {
            swap(i, first, i, second);
        }
    }

    private void swap(int row, int column, int otherRow, int otherColumn) {
        long held = get(row, column);
        set(row, column, get(otherRow, otherColumn));
        set(otherRow, otherColumn, held);
    }
}
