// Also compiled for floats, by FloatTwins.
package io.dyad.vector.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.dyad.spi.Blocking;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What this processor and JIT can do, read from the JVM's flags so that no Vector API class need load. */
final class Hardware {
    private static final @Nullable HotSpotDiagnosticMXBean FLAGS = flags();

    /** The size of a vector. */
    static final int BYTES = Math.min(64, Integer.parseInt(flag("MaxVectorSize", "0")));

    static final int LANES = BYTES / Double.BYTES;

    /** Why vector code would be far slower than plain loops here, if it would. */
    static final @Nullable String PROBLEM = problem();

    private static final boolean ARM = "aarch64".equals(System.getProperty("os.arch"));

    /** AVX-512 and AArch64 have 32 vector registers; AVX2 has 16. */
    private static final boolean MANY_REGISTERS = BYTES == 64 || ARM;

    /** The entries in a cache line, and in the widest vector. */
    static final int LINE = 64 / Double.BYTES;

    static final int TILE_ROWS = 6;
    static final int TILE_VECTORS = MANY_REGISTERS ? 4 : 2;

    /** Whether the main tile is {@link PackedTile}. */
    static final boolean PACKS = !MANY_REGISTERS;

    /** The longest sum of a tile. It fixes the roundings, so it does not follow the caches. */
    static final int DEPTH = 256;

    /**
     * Whether the tile's loop needs tests that never pass between its rows. After JDK 17 the JIT otherwise loads all six
     * broadcasts first, and with 16 registers then keeps sums on the stack, at half the speed.
     */
    static final boolean FENCES = !MANY_REGISTERS && Runtime.version().feature() > 17;

    /**
     * Whether masks, shuffles and integer maxima become instructions. At 128 bits, on AVX before AVX2, and on SVE with
     * JDK 17, they stay library code that allocates, so there only arithmetic uses vectors.
     */
    static final boolean MASKS = BYTES >= 32
            && (ARM ? Runtime.version().feature() > 17 : !flag("UseAVX", "").equals("1"));

    private static final int LEVEL_TWO = Caches.levelTwo(Path.of("/"));

    private Hardware() {}

    /** Up to the lane limit, a batch was measured to be faster in lanes than on the blocked kernel. */
    static Blocking blocking() {
        return new Blocking(
                TILE_ROWS,
                TILE_VECTORS * LANES,
                LANES,
                DEPTH,
                packedColumns(LEVEL_TWO),
                Math.max(8, LANES),
                !MASKS ? 0 : 88);
    }

    /**
     * The packed block takes half the level-2 cache, whose size is in KB. Where that is not told, it is taken to be the smallest
     * that is usual with vectors of this width.
     */
    static int packedColumns(int levelTwo) {
        int kilobytes = levelTwo > 0 ? levelTwo : BYTES == 64 ? 1024 : 512;
        int columns = kilobytes / 2 / (DEPTH * Double.BYTES / 1024);
        return Math.max(64, Math.min(512, columns)) & -(4 * LINE);
    }

    private static @Nullable String problem() {
        boolean optimizing = flag("UseCompiler", "false").equals("true")
                && flag("UseJVMCICompiler", "false").equals("false")
                && !flag("CompilationMode", "default").equals("quick-only")
                && (flag("TieredCompilation", "true").equals("false")
                        || flag("TieredStopAtLevel", "4").equals("4"));
        if (!optimizing) {
            return "needs HotSpot's C2 compiler, which this JVM lacks or has turned off: drop -Xint, -XX:TieredStopAtLevel or -XX:+UseJVMCICompiler, or use the scalar backend";
        }
        if (!flag("UseFMA", "false").equals("true")) {
            return "needs fused multiply-add instructions, which this processor lacks or -XX:-UseFMA has turned off: use the scalar backend";
        }
        return BYTES < 16
                ? "needs vectors of at least 128 bits: raise -XX:MaxVectorSize, or use the scalar backend"
                : null;
    }

    private static @Nullable HotSpotDiagnosticMXBean flags() {
        try {
            return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        } catch (IllegalArgumentException notHotSpot) {
            return null;
        }
    }

    private static String flag(String name, String otherwise) {
        try {
            return FLAGS == null ? otherwise : FLAGS.getVMOption(name).getValue();
        } catch (IllegalArgumentException unknownFlag) {
            return otherwise;
        }
    }
}
