package io.dyad.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.opencl.internal.Overlap.Span;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class OverlapTest {
    private static final List<Span> WORK = List.of(new Span(0, 10), new Span(12, 13), new Span(14, 40));
    private static final List<Span> BUS = List.of(new Span(2, 4), new Span(8, 20), new Span(39, 50), new Span(60, 70));

    @Test
    void onlySharedTimeCountsWhicheverQueueTellsFirst() {
        for (int early = 0; early <= BUS.size(); early++) {
            AtomicLong total = new AtomicLong();
            Overlap overlap = new Overlap(total::addAndGet);
            BUS.subList(0, early).forEach(overlap::addBus);
            WORK.forEach(overlap::addWork);
            BUS.subList(early, BUS.size()).forEach(overlap::addBus);
            assertThat(total).hasValue(2 + 2 + 1 + 6 + 1);
        }
    }
}
