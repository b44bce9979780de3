package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class SuiteSensitivityTest {
    @BackendContract.Named("broken-tile")
    private static final class Broken extends BackendContract {}

    @Test
    void theContractFailsOnABrokenMicroKernel() {
        assertThatThrownBy(() -> new Broken().everyEdgeOfEveryBlock())
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("ratio");
    }

    @Test
    void aRatioOfNaNFails() {
        assertThatThrownBy(() -> new Ratios().condition("NaN", Double.NaN, 1)).isInstanceOf(AssertionError.class);
    }
}
