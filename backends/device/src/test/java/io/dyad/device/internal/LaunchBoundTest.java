package io.dyad.device.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;

/** The launches of jobs that are too large to run in a test, on a device that only writes them down. */
class LaunchBoundTest {
    private record Launch(Kernel kernel, long groups, List<Integer> arguments) {}

    private final List<Launch> launches = new ArrayList<>();

    private final Device recorder = new Device() {
        @Override
        public void launch(Kernel kernel, int groups, int[] arguments) {
            launches.add(
                    new Launch(kernel, groups, Arrays.stream(arguments).boxed().toList()));
        }

        @Override
        public void reserve(int doubles) {}

        @Override
        public DoubleBuffer stage(int wanted) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void upload(int to, int count) {}

        @Override
        public DoubleBuffer download(int from, int wanted) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void finish() {}

        @Override
        public void close() {}
    };

    private void solve(int count, int n, int sides) {
        Members members =
                new Members(new Connection(counters -> recorder, Grid.MOST_WORK, new Counters()), count, n, n, 0, 0);
        new Systems(members, 0, 0).factorAndSolve(true, false, Sides.inPlace(0, sides), 0);
    }

    private long most(Kernel kernel, ToLongFunction<Launch> amount) {
        return launches.stream()
                .filter(launch -> launch.kernel == kernel)
                .mapToLong(amount)
                .max()
                .orElseThrow();
    }

    @Test
    void manySidesOfASmallSystemAreSharedOutAmongGroups() {
        solve(1, 32, 20_000);
        assertThat(most(Kernel.SOLVE_SMALL_32, launch -> launch.arguments.get(10)))
                .isZero();
        assertThat(most(Kernel.SOLVE_TRIANGLE, Launch::groups)).isEqualTo(157);
    }

    @Test
    void noLaunchOfAHugeSystemTakesMoreThanTheBound() {
        int n = 30_000;
        solve(1, n, 1);
        assertThat(most(Kernel.UPDATE_TILE, launch -> launch.groups * 64 * 64 * launch.arguments.get(2)))
                .isBetween(1L << 32, 1L << 33);
        assertThat(most(Kernel.JUDGE, launch -> (long) n * (launch.arguments.get(7) - launch.arguments.get(6))))
                .isBetween(1L << 23, 1L << 24);
        assertThat(most(Kernel.MEASURE, Launch::groups)).isGreaterThan((long) n * n / (1 << 16));
    }

    @Test
    void theSidesOfManyLargeMembersTakeSeveralLaunches() {
        solve(1000, 1024, 16);
        assertThat(most(Kernel.SOLVE_COLUMN, launch -> launch.groups * 1024 * 1024))
                .isEqualTo(1L << 30);
        assertThat(launches.stream()
                        .filter(launch -> launch.kernel == Kernel.SOLVE_COLUMN)
                        .mapToLong(Launch::groups)
                        .sum())
                .isEqualTo(16_000);
    }
}
