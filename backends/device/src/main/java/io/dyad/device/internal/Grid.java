package io.dyad.device.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * A kernel's groups, which need nothing of one another, and so can be cut into launches that a display's watchdog lets finish.
 *
 * @param work about what one group does, in multiply-adds
 */
public record Grid(long groups, long work) {
    /** The most in a launch: 0.2 s at 100 GFLOP/s or 50 GB/s. Windows resets a device after 2 s. */
    public static final long MOST_WORK = 1L << 33;

    /** An access to global memory, or a barrier, counts as so many multiply-adds. */
    static final int ACCESS = 8;

    static Grid of(long groups, long accesses, long multiplyAdds) {
        return new Grid(groups, ACCESS * accesses + multiplyAdds);
    }

    /** Some groups of a grid, from its {@code first} on. */
    public record Launch(int first, int groups) {}

    /** Cuts it into launches, each with one group or else at most so much work. */
    public List<Launch> cut(long mostWork) {
        long most = Math.max(1, mostWork / Math.max(1, work));
        List<Launch> launches = new ArrayList<>();
        for (long first = 0; first < groups; first += most) {
            launches.add(new Launch(Math.toIntExact(first), Math.toIntExact(Math.min(most, groups - first))));
        }
        return launches;
    }
}
