package io.dyad.validation;

import io.dyad.Dyad;
import java.util.Arrays;

/** What each part of the contract needs from the backend under test. */
interface OnBackend {
    Dyad dyad();

    Ratios ratios();

    /** How many seeded cases to run, of those that a CPU backend runs in the long run. An emulated GPU is slow to launch. */
    default int cases(int onCpu) {
        return Shared.draws(onCpu);
    }

    /** Orders on either side of every tile, leaf, panel and packed block of the backend. */
    default int[] edgeSizes() {
        return Arrays.stream(new int[] {
                    7, 8, 9, 11, 12, 13, 15, 16, 17, 23, 24, 25, 31, 32, 33, 47, 48, 49, 63, 64, 65, 127, 128, 129, 255,
                    256, 257, 383, 385, 513
                })
                .filter(n -> Shared.LONG || n <= 129 || n == 257)
                .toArray();
    }
}
