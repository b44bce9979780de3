package io.dyad.internal.dense;

import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/** How many batch members have taken each of the slower stages. */
public record BatchCounts(LongAdder refinedMembers, LongAdder secondLooks) {
    BatchCounts() {
        this(new LongAdder(), new LongAdder());
    }

    public Map<String, Long> byName() {
        return Map.of("refinedMembers", refinedMembers.sum(), "secondLooks", secondLooks.sum());
    }
}
