package io.dyad.opencl.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongConsumer;

/** The time for which two in-order queues were both busy. Each tells its own spans in order, early or late. */
final class Overlap {
    /** Spans that wait for the other queue's, which may never come. */
    private static final int MOST_WAITING = 1 << 14;

    record Span(long start, long end) {}

    private final Deque<Span> work = new ArrayDeque<>();
    private final Deque<Span> bus = new ArrayDeque<>();
    private final LongConsumer total;

    Overlap(LongConsumer total) {
        this.total = total;
    }

    void addWork(Span span) {
        if (work.size() == MOST_WAITING) {
            work.remove();
        }
        work.add(span);
        merge();
    }

    void addBus(Span span) {
        bus.add(span);
        merge();
    }

    private void merge() {
        while (!work.isEmpty() && !bus.isEmpty()) {
            Span a = work.element();
            Span b = bus.element();
            total.accept(Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start)));
            (a.end < b.end ? work : bus).remove();
        }
    }
}
