package io.dyad.validation;

import static io.dyad.validation.LaunchContract.during;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dyad.BackendUnavailableException;
import io.dyad.Batch;
import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.validation.FaultyDriver.Fault;
import io.dyad.validation.FaultyDriver.Field;
import java.util.Random;

/** Devices that are not quite what Dyad needs, behind a {@link FaultyDriver}. Takes the backend and the trial's name. */
final class SetUpTrials {
    private static final int GLOBAL_MEM_SIZE = 0x101F;
    private static final int HOST_UNIFIED_MEMORY = 0x1035;

    private final FaultyDriver driver = new FaultyDriver();
    private final Random random = new Random(76);
    private final String backend;

    private SetUpTrials(String backend) {
        this.backend = backend;
    }

    public static void main(String[] arguments) {
        SetUpTrials trials = new SetUpTrials(arguments[0]);
        switch (arguments[1]) {
            case "launch" -> trials.launch();
            case "threads" -> trials.threads();
            case "query" -> trials.query();
            default -> throw new IllegalArgumentException(arguments[1]);
        }
    }

    private void launch() {
        driver.fail(Fault.LAUNCH, 0, FaultyDriver.FOR_GOOD);
        try (Dyad dyad = Shared.builder(backend).build()) {
            assertThatThrownBy(() -> dyad.lu(Matrix.identity(3)))
                    .isInstanceOf(BackendUnavailableException.class)
                    .hasMessageContaining("refused a ")
                    .hasMessageNotContaining("memory");
        }
        // TornadoVM tries two plans, with three launches each.
        assertThat(driver.get(Field.FIRED)).isBetween(1L, 6L);
    }

    private void threads() {
        driver.set(Field.HEAVY_THREADS, 64);
        Batch a = BatchContract.random(random, 3, 40, 40);
        Batch b = BatchContract.random(random, 3, 40, 1);
        Matrix tall = Matrices.random(random, 600, 20);
        try (Dyad dyad = Shared.builder(backend).build()) {
            new Ratios().residual("light", a.get(2), dyad.solveBatch(a, b).solution(2), b.get(2));
            assertThat(during(
                                    dyad,
                                    () -> assertThat(dyad.lu(tall).rowOrder())
                                            .isEqualTo(Shared.dyad("scalar")
                                                    .lu(tall)
                                                    .rowOrder()))
                            .get("launches"))
                    .isGreaterThan(20);
            assertThatThrownBy(() -> dyad.lu(Matrix.identity(3)))
                    .isInstanceOf(BackendUnavailableException.class)
                    .hasMessageContaining("solveSmall needs groups of 128 threads, but this device allows it 64");
        }
    }

    private void query() {
        driver.set(Field.FAILING_QUERY, HOST_UNIFIED_MEMORY);
        Dyad.builder().backend(backend).device("0").build().close();
        driver.set(Field.FAILING_QUERY, GLOBAL_MEM_SIZE);
        assertThatThrownBy(() -> Dyad.builder().backend(backend).device("0").build())
                .hasMessageContaining("its driver does not answer (OpenCL error -5");
        try (Dyad dyad = Dyad.builder().backend(backend).build()) {
            assertThat(dyad.lu(Matrices.diagonal(2, 3)).determinant().value()).isEqualTo(6);
        }
    }
}
