package io.dyad.io.internal.source;

import java.math.BigInteger;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where a parser puts numbers, so that each format is written once for both doubles and fractions. A parser either
 * appends, or allocates and then puts.
 *
 * @param <T> the finished matrix
 */
public interface Entries<T> {
    /** Follows the words that call something complex, where it cannot be taken. */
    String READ_COMPLEX = ", which only MatrixReader.readComplex takes";

    /** Where imaginary parts are put or added, or null if only real numbers are taken. */
    default @Nullable DoubleEntries imaginary() {
        return null;
    }

    /** A rough count of the heap that one entry takes. */
    int bytesEach();

    void append(Numeral value) throws Numeral.Refused;

    /** An appended entry, perhaps rounded. */
    double appended(int index);

    /** Starts from so many zeros. */
    void allocate(int count);

    /** Adds the value, or its negative, to an entry. */
    void add(int index, Numeral value, boolean negated) throws Numeral.Refused;

    void put(int index, double value);

    void put(int index, BigInteger value);

    /** Hears that the file's numbers have this spacing at one. Fractions take each for exact. */
    default void storedWith(double epsilon) {}

    /** Lets go of the entries so far. */
    void discard();

    T finish(int rows, int columns, boolean rowMajor);

    /** Some columns of a finished matrix, which a function picks once it is told how many there are. */
    T select(T matrix, IntFunction<int[]> choice);
}
