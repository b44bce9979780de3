// Also compiled for floats, by FloatTwins.
package io.dyad.internal.cpu;

import io.dyad.internal.run.Scratch;
import io.dyad.internal.run.View;

/**
 * Keeps subnormal floats out of the products of L and U, where fill that dies away would bring them. Some processors take
 * a hundred times as long over one, and Java cannot have them flushed to zero.
 */
final class Subnormals {
    /** Adding this and taking it away again leaves a float that is a multiple of 2⁻⁶³. */
    private static final double FLUSH = 0x1.8p-39;

    private Subnormals() {}

    /** For a row-major block of factors whose matrix has its largest entry near one. */
    static void avoid(Scratch scratch, View a) {
        double[] x = a.data();
        for (int i = 0; scratch.flushes && i < a.rows(); i++) {
            for (int j = a.at(i, 0), end = j + a.columns(); j < end; j++) {
                x[j] = (x[j] + FLUSH) - FLUSH;
            }
        }
    }
}
