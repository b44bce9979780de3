// Also compiled for floats, by FloatTwins.
package io.dyad.internal.run;

import io.dyad.internal.stack.Staging;
import io.dyad.spi.Blocking;
import io.dyad.spi.Primitives;
import java.util.function.DoubleFunction;

/** One thread's working memory, and the primitives to use on it. Each area has one user at a time. */
public final class Scratch {
    /**
     * Where data starts in a large array. The default collector puts an array of megabytes at the start of a region,
     * so after its 16-byte header this index begins a cache line, and vector loads do not straddle two. Elsewhere it
     * costs 48 bytes.
     */
    public static final int ALIGNED = 48 / Double.BYTES;

    /** The entries in a cache line. */
    public static final int LINE = 64 / Double.BYTES;

    /** The size from which the default collector gives an array its own region, in heaps of up to 8 GB. */
    private static final int OWN_REGION = (1 << 21) / Double.BYTES;

    /** Rows of a transposed left operand that are packed at once, in tiles. */
    public static final int TRANSPOSED_TILES = 8;

    public final Blocking blocking;
    public final Views views = new Views();
    // <doubles only>
    public final LaneLayout lanes;
    public final Staging matrices = new Staging();
    public final Staging sides = new Staging();
    public final Staging answers = new Staging();
    // </doubles only>

    /** Where {@link #fixed()} holds the packed right operand. */
    public final int packedAt = ALIGNED;

    /** Where {@link #fixed()} holds a packed block of the left operand. */
    public final int leftAt;

    /** The distance between that block's rows. */
    public final int leftStride;

    /** Whether the tile gains from packing even a row-major left operand. */
    public final boolean packsLeft;

    /** Where {@link #fixed()} holds a tile that is narrower than a whole number of vectors. */
    public final int edgeAt;

    /** Whether the LU at hand flushes its tiny entries. It lasts until this is handed back. */
    public boolean flushes;

    private final int fixedLength;
    private final DoubleFunction<Primitives> source;
    private Primitives primitives;
    private double[] fixed = new double[0];
    private double[] columns = new double[0];
    private double[] members = new double[0];
    private int[] pivots = new int[0];

    Scratch(DoubleFunction<Primitives> source) {
        this.source = source;
        primitives = source.apply(0);
        blocking = primitives.blocking();
        // <doubles only>
        lanes = new LaneLayout(this);
        // </doubles only>
        int depth = blocking.depth();
        packsLeft = primitives.packedStride() >= depth;
        leftStride = packsLeft ? primitives.packedStride() : depth + LINE;
        leftAt = packedAt + depth * blocking.packedColumns();
        edgeAt = leftAt + leftStride * Math.max(depth, TRANSPOSED_TILES * blocking.tileRows());
        fixedLength = edgeAt + blocking.tileRows() * blocking.tileColumns();
    }

    public Primitives primitives() {
        return primitives;
    }

    /** Announces a piece of work, so that the backend may change to faster primitives. */
    public Scratch expect(double flops) {
        Primitives current = source.apply(flops);
        if (current != primitives) {
            primitives = current;
        }
        return this;
    }

    /** The area of the matrix product. */
    public double[] fixed() {
        if (fixed.length == 0) {
            fixed = allocate(fixedLength);
        }
        return fixed;
    }

    /** Room, from {@link #ALIGNED} on, for columns that are laid out as rows. */
    public double[] columns(int length) {
        if (columns.length < ALIGNED + length) {
            columns = allocate(ALIGNED + length);
        }
        return columns;
    }

    /** Room, from {@link #ALIGNED} on, for batch members. */
    public double[] members(int length) {
        if (members.length < ALIGNED + length) {
            members = allocate(ALIGNED + length);
        }
        return members;
    }

    /** Room for a batch member's pivots. */
    public int[] pivots(int length) {
        if (pivots.length < length) {
            pivots = new int[length];
        }
        return pivots;
    }

    private double[] allocate(int length) {
        return new double[blocking.lanes() > 1 ? Math.max(length, OWN_REGION) : length];
    }
}
