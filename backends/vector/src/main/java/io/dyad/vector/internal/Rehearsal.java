// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import static io.dyad.vector.internal.Hardware.LANES;
import static io.dyad.vector.internal.Hardware.TILE_ROWS;

import java.util.SplittableRandom;

/**
 * Small calls that make the JIT compile one kernel. They take each of its branches, because the JIT leaves out a branch that
 * it has not seen, and the first job to take it would fall back to the interpreter.
 *
 * <p>They bypass {@link VectorPrimitives}, and each kernel has a method of its own here: a caller that is hot already would be
 * compiled with the kernel inlined before the JIT knows its types, and would box the vectors for good.
 */
final class Rehearsal {
    private static final int STRIDE = PackedTile.STRIDE;
    private static final int WIDTH = Hardware.TILE_VECTORS * LANES;
    private static final int DEPTH = 16;

    /** Where the second and third operands start. */
    private static final int B = DEPTH * STRIDE;

    private static final int C = 2 * B;

    /** Small, so that a round's products stay far from overflow. */
    private final double[] entries = new double[4 * B];

    private final double[] x = new double[entries.length];
    private final double[] sums = new double[2 * STRIDE];

    Rehearsal() {
        SplittableRandom random = new SplittableRandom(1);
        for (int k = 0; k < entries.length; k++) {
            entries[k] = random.nextInt(-1 << 20, 1 << 20) * 1e-7;
        }
    }

    /** Allocates nothing once the kernel is compiled. */
    void round(int kernel) {
        System.arraycopy(entries, 0, x, 0, x.length);
        switch (kernel) {
            case Kernel.MAIN_TILE -> mainTile();
            case Kernel.ARITHMETIC -> arithmetic();
            case Kernel.MOVES -> moves();
            case Kernel.PIVOTING -> pivoting();
            // <doubles only>
            case Kernel.IN_LANES -> inLanes();
            case Kernel.PASSES -> passes();
            case Kernel.PROBE -> probe();
            case Kernel.SUMS -> sums();
            // </doubles only>
            case Kernel.DOTS -> dots();
            default -> throw new IllegalArgumentException("no kernel has the bit " + kernel);
        }
    }

    private void mainTile() {
        for (int rows = 1; rows <= TILE_ROWS; rows++) {
            if (Hardware.PACKS) {
                PackedTile.subtract(2 * DEPTH, x, 0, x, B, x, C, STRIDE);
            } else {
                Tiles.subtractFourWide(rows, 2 * DEPTH, x, 0, STRIDE, x, B, WIDTH, x, C, STRIDE);
            }
        }
    }

    private void arithmetic() {
        for (int rows = 1; rows <= TILE_ROWS; rows++) {
            Tiles.subtractOneWide(rows, 2 * DEPTH, x, 0, STRIDE, x, B, WIDTH, x, C, STRIDE);
            Tiles.subtractTwoWide(rows, 2 * DEPTH, x, 0, STRIDE, x, B, WIDTH, x, C, STRIDE);
        }
        for (int size = 1; size <= 8; size++) {
            Combinations.substituteSix(4 * size * LANES, x, 0, STRIDE, 1, x, B, STRIDE);
            Combinations.subtractFour(8 * size * LANES, x, 0, 1, x, B, STRIDE, x, C);
            Combinations.substitute(4, size * LANES, x, 0, STRIDE, 1, size % 2 == 0, x, C, STRIDE);
        }
    }

    private void moves() {
        for (int size = 1; size <= 8; size++) {
            if (Hardware.MASKS) {
                Transposes.transpose(LANES + 2 * size, size * LANES + size % 2, x, 0, STRIDE, x, C, 4 * LANES);
            }
            Sweeps.swap(4 * size * LANES, x, 0, B);
            Sweeps.scale(4 * size * LANES, -1, x, 0);
            Sweeps.copyNarrow(DEPTH, (1 + size % 4) * LANES, x, 0, STRIDE, x, B, STRIDE);
            Sweeps.copyWide(DEPTH / 2, (4 + size) * LANES, x, 0, STRIDE, x, B, STRIDE);
        }
    }

    private void pivoting() {
        for (int size = 1; size <= 8; size++) {
            int length = (4 * size - 3) * LANES;
            Combinations.eliminateColumn(4 * size * LANES, 9 - size, 1, x, 0, 1, x, B, STRIDE);
            for (int at = 0; at < 3 * STRIDE; at += STRIDE) {
                Sweeps.indexOf(Sweeps.largest(length + size % 2, x, at + size), length + size % 2, x, at + size);
            }
            Sweeps.addMagnitudes(length, x, 0, sums, 0);
            Sweeps.copyAddingMagnitudes(length, x, 0, STRIDE, x, C, STRIDE, sums);
            Combinations.eliminateBelow(size, 4 * LANES, (size - 1) * LANES / 2, 1, x, 0, STRIDE);
        }
    }

    // <doubles only>
    private final float[] floats = new float[STRIDE];

    private void passes() {
        for (int size = 1; size <= 8; size++) {
            VectorPasses.survey(8 * size, 40 * size, entries, size, x, sums, x);
            VectorPasses.narrow(32 * size, 2, x, B, floats, 0);
        }
    }

    private void sums() {
        for (int size = 1; size <= 8; size++) {
            VectorSums.addDoubled(0, 3 * size * LANES, entries, size, 0.1, x, B);
            VectorSums.moveDoubled(0, 3 * size * LANES, x, sums, STRIDE);
            VectorSums.addTripled(0, 3 * size * LANES, entries, size, 0.1, 1e-18, x, B);
        }
    }

    private void probe() {
        for (int size = 1; size <= 12; size++) {
            LaneErrors.start(size, x, 0, STRIDE, C);
            LaneErrors.forward(size, Math.min(4, size), x, 0, STRIDE, C);
            LaneErrors.backward(size, x, 0, STRIDE, C, B);
        }
    }

    private void inLanes() {
        for (int size = 1; size <= 12; size++) {
            int rows = size + 1;
            Lanes.largest(4 * size, x, 0, C);
            Lanes.smallest(size, x, 0, STRIDE, C);
            for (int k = 0; k < 4; k++) {
                LanePanels.search(rows, x, k * LANES, STRIDE, C + k * LANES);
            }
            LaneSwaps.inFourColumns(rows + 3, 1 + size % 4, x, 0, STRIDE, C);
            LaneSwaps.inFourColumns(rows, 1, x, 0, STRIDE, C);
            LaneSwaps.inOneColumn(rows + 3, 1 + size % 4, x, 0, STRIDE, C);
            LaneSwaps.inOneColumn(rows, 1, x, 0, STRIDE, C);
            for (int later = 0; later < 4; later++) {
                LanePanels.step(rows, later, x, 0, STRIDE, C);
            }
            LaneCorner.factor(2 + size % 3, x, 12 * LANES, STRIDE, C);
            if (LANES == 4) {
                Transposes.interleaveFour(20 * size, x, B, STRIDE, x, C + 12 * STRIDE);
            }
            LanePanels.updateFour(rows + 2, x, 4 * LANES, STRIDE, B, STRIDE);
            LanePanels.updateOne(rows, x, 8 * LANES, STRIDE, B, STRIDE);
            Lanes.backSubstitute(size, x, C + STRIDE + size * LANES, STRIDE, B, STRIDE);
        }
    }
    // </doubles only>

    private void dots() {
        for (int size = 1; size <= 8; size++) {
            // <doubles only>
            Dots.addDoubled(32 * size, x, 0, x, B, sums);
            // </doubles only>
            if (Hardware.MASKS) {
                Dots.subtractFour(31 * size, size, x, 0, STRIDE, x, B, x, C);
            }
        }
    }
}
