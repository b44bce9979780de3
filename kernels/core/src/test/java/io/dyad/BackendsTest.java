package io.dyad;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/** Core is tested alone, so no backend is on the class path here. */
class BackendsTest {
    @Test
    void aMissingBackendNamesItsArtifact() {
        assertThatThrownBy(Dyad::create)
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContaining("io.dyad:dyad-vector");
        assertThatThrownBy(() -> Dyad.builder().backend("opencl").build())
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContaining("io.dyad:dyad-opencl");
        assertThat(Dyad.backends())
                .hasSize(4)
                .allMatch(backend -> backend.problem().isPresent());
    }

    @Test
    void aMistypedNameListsTheChoices() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Dyad.builder().backend("vectr").build())
                .withMessageContainingAll("vectr", "vector", "scalar");
    }
}
