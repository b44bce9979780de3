package io.dyad.bench;

import java.util.Map;
import java.util.function.IntFunction;

/** One library, set up for one case. */
@FunctionalInterface
interface Contender {
    /** Does the job on all of the case's matrices, and returns something for JMH to consume. */
    Object run() throws Exception;

    /** Called at the start of each of its turns. */
    default void begin() {}

    /** A backend's running totals. */
    default Map<String, Long> counters() {
        return Map.of();
    }

    /** Does a job for each of a case's matrices. */
    static Contender each(Case c, IntFunction<Object> job) {
        int count = c.count();
        Object[] last = new Object[1];
        return () -> {
            for (int k = 0; k < count; k++) {
                last[0] = job.apply(k);
            }
            return last;
        };
    }
}
