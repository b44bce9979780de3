package io.dyad.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AssignedGpuTest {
    private static final String CPU = "pthread, not a GPU, 900 MB, fp64";
    private static final String INTEGRATED = "Iris, integrated GPU, 900 MB, fp64";
    private static final String DISCRETE = "A100, GPU, 40000 MB, fp64";

    @Test
    void anAddressCountsDiscreteGpus() {
        List<String> devices = List.of(CPU, INTEGRATED, DISCRETE, DISCRETE);
        assertThat(AssignedGpu.index("0", devices)).hasValue(2);
        assertThat(AssignedGpu.index("1", devices)).hasValue(3);
        assertThat(AssignedGpu.index("2", devices)).isEmpty();
        assertThat(AssignedGpu.index("GPU-5f2a", devices)).isEmpty();
    }

    @Test
    void severalGpusNeedTheOrderOfTheBus() {
        List<String> two = List.of(DISCRETE, DISCRETE);
        assertThat(AssignedGpu.mayBeMisordered(two, Map.of())).isTrue();
        assertThat(AssignedGpu.mayBeMisordered(two, Map.of("CUDA_DEVICE_ORDER", "PCI_BUS_ID")))
                .isFalse();
        assertThat(AssignedGpu.mayBeMisordered(List.of(INTEGRATED, DISCRETE), Map.of()))
                .isFalse();
    }

    @Test
    void theOnlyGpuInSightAnswersToAnyAddress() {
        assertThat(AssignedGpu.index("3", List.of(CPU, DISCRETE))).hasValue(1);
        assertThat(AssignedGpu.index("GPU-5f2a", List.of(DISCRETE))).hasValue(0);
    }
}
