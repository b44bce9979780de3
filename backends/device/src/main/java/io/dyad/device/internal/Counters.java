package io.dyad.device.internal;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLongArray;

/** The totals of an engine's work, which any thread may read. */
public final class Counters {
    /** What is counted, under the names that users see. */
    public enum Counter {
        LAUNCHES("launches"),
        CHUNKS("chunks"),
        BYTES_TO_DEVICE("bytesToDevice"),
        BYTES_FROM_DEVICE("bytesFromDevice"),
        BYTES_RESERVED("bytesReserved"),
        KERNELS_COMPILED("kernelsCompiled"),
        COMPILE_NANOS("compileNanos"),
        TRANSFER_NANOS("transferNanos"),
        KERNEL_NANOS("kernelNanos"),
        OVERLAP_NANOS("overlapNanos"),
        HOST_NANOS("hostNanos");

        private final String key;

        Counter(String key) {
            this.key = key;
        }
    }

    private final AtomicLongArray totals = new AtomicLongArray(Counter.values().length);

    @SuppressWarnings("EnumOrdinal") // The array is private, and sized by the same enum.
    public void add(Counter counter, long amount) {
        totals.addAndGet(counter.ordinal(), amount);
    }

    Map<String, Long> byName() {
        Map<String, Long> named = new TreeMap<>();
        Counter[] counters = Counter.values();
        for (int k = 0; k < counters.length; k++) {
            named.put(counters[k].key, totals.get(k));
        }
        return Collections.unmodifiableMap(named);
    }
}
