package io.dyad.complex.internal;

import io.dyad.Matrix;
import io.dyad.complex.Complex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A complex null space, from the embedded matrix's real one, which has twice as many vectors. Where both parts of an unknown are free, one of their two vectors is
 * the other times i, and is left out. The other vectors take Gauss–Jordan steps with complete pivoting, until half are left.
 */
public final class NullSpace {
    private final int n;

    /** By free unknown. Each is 1 there and 0 at the other free ones. */
    private final Map<Integer, Vector> basis = new TreeMap<>();

    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Vector(double[] re, double[] im) {
        static Vector of(Matrix planar, int column) {
            Vector vector = new Vector(new double[planar.rows() / 2], new double[planar.rows() / 2]);
            Arrays.setAll(vector.re, j -> planar.get(2 * j, column));
            Arrays.setAll(vector.im, j -> planar.get(2 * j + 1, column));
            return vector;
        }

        /** Subtracts the multiple of another that makes entry j zero. The other is 1 there. */
        void eliminate(int j, Vector other) {
            double a = re[j];
            double b = im[j];
            for (int t = 0; t < re.length && (a != 0 || b != 0); t++) {
                re[t] -= a * other.re[t] - b * other.im[t];
                im[t] -= a * other.im[t] + b * other.re[t];
            }
        }

        void divideByEntry(int j) {
            Complex pivot = new Complex(re[j], im[j]);
            for (int t = 0; t < re.length; t++) {
                Complex entry = new Complex(re[t], im[t]).dividedBy(pivot);
                re[t] = t == j ? 1 : entry.re();
                im[t] = t == j ? 0 : entry.im();
            }
        }
    }

    /** @param free the real unknown, rising, at which each real vector is 1 while the others are 0 */
    public NullSpace(Matrix real, int[] free) {
        n = real.rows() / 2;
        List<Vector> open = new ArrayList<>();
        BitSet candidates = new BitSet();
        for (int k = 0; k < free.length; k++) {
            if (startsPair(free, k)) {
                basis.put(free[k] / 2, Vector.of(real, k++));
            } else {
                open.add(Vector.of(real, k));
                candidates.set(free[k] / 2);
            }
        }
        for (int steps = (open.size() + 1) / 2; steps > 0; steps--) {
            step(open, candidates);
        }
    }

    /** For vectors whose free unknowns are not told. Of the rows that are 1 in one vector and 0 in all others, the last are taken. */
    public static NullSpace of(Matrix real) {
        int[] free = new int[real.columns()];
        for (int i = real.rows() - 1, k = free.length - 1; k >= 0; i--) {
            int row = i;
            int own = k;
            if (IntStream.range(0, free.length).allMatch(j -> real.get(row, j) == (j == own ? 1 : 0))) {
                free[k--] = i;
            }
        }
        return new NullSpace(real, free);
    }

    private static boolean startsPair(int[] free, int k) {
        return k + 1 < free.length && free[k] / 2 == free[k + 1] / 2;
    }

    /** Whether each of these real unknowns comes with its other part. */
    public static boolean arePaired(int[] free) {
        return IntStream.iterate(0, k -> k < free.length, k -> k + 2).allMatch(k -> startsPair(free, k));
    }

    /** The pivot is sought where the real vectors are free, since they are independent there already. */
    private void step(List<Vector> open, BitSet candidates) {
        int best = 0;
        int place = 0;
        double largest = -1;
        for (int k = 0; k < open.size(); k++) {
            Vector vector = open.get(k);
            for (int j = candidates.nextSetBit(0); j >= 0; j = candidates.nextSetBit(j + 1)) {
                if (Math.abs(vector.re[j]) + Math.abs(vector.im[j]) > largest) {
                    largest = Math.abs(vector.re[j]) + Math.abs(vector.im[j]);
                    best = k;
                    place = j;
                }
            }
        }
        Vector pivot = open.remove(best);
        pivot.divideByEntry(place);
        for (Iterable<Vector> others : List.of(open, basis.values())) {
            for (Vector other : others) {
                other.eliminate(place, pivot);
            }
        }
        candidates.clear(place);
        basis.put(place, pivot);
    }

    public int[] free() {
        return basis.keySet().stream().mapToInt(Integer::intValue).toArray();
    }

    public Interleaved vectors() {
        return columns(List.copyOf(basis.values()));
    }

    /** Planar solutions, moved along the null space until their free unknowns are zero. */
    public Interleaved withFreeAtZero(Matrix planar) {
        List<Vector> moved = IntStream.range(0, planar.columns())
                .mapToObj(side -> Vector.of(planar, side))
                .toList();
        moved.forEach(x -> basis.forEach(x::eliminate));
        return columns(moved);
    }

    private Interleaved columns(List<Vector> vectors) {
        return Interleaved.of(
                n, vectors.size(), (j, k, part) -> (part == 0 ? vectors.get(k).re : vectors.get(k).im)[j] + 0.0);
    }
}
