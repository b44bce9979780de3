package io.dyad.validation;

import io.dyad.Dyad;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.SkipExecutionHook;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;

/** All that a backend must do. A new backend's test extends this and names it in a {@link Named}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@AddLifecycleHook(value = BackendContract.SkipUnavailable.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
abstract class BackendContract
        implements LuContract,
                CholeskyContract,
                SolveContract,
                StructuredSolveContract,
                RankContract,
                BlockedRankContract,
                StructureContract,
                BatchContract,
                BatchStagesContract,
                BatchSolverContract,
                BatchMemoryContract,
                MixedBatchContract,
                RankBatchContract,
                ExactContract,
                UnitsContract,
                RefinementContract,
                FitContract,
                RegressionContract,
                ComplexContract,
                FamilyContract,
                InvariantContract,
                ChainContract,
                DeterminantContract,
                PropertyContract {
    private final Ratios ratios = new Ratios();

    @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)
    @interface Named {
        String value();
    }

    public String backend() {
        return getClass().getAnnotation(Named.class).value();
    }

    @Override
    public Dyad dyad() {
        return Shared.dyad(backend());
    }

    @Override
    public Ratios ratios() {
        return ratios;
    }

    @BeforeEach
    void skipIfUnavailable() {
        Shared.assumeAvailable(backend());
    }

    @AfterAll
    void reportWorstRatios() {
        System.out.println("worst ratios on " + backend() + ": " + ratios);
    }

    /** jqwik has its own way to skip. */
    static final class SkipUnavailable implements SkipExecutionHook {
        @Override
        public SkipResult shouldBeSkipped(LifecycleContext context) {
            String backend = context.optionalContainerClass()
                    .orElseThrow()
                    .getAnnotation(Named.class)
                    .value();
            return Shared.problem(backend).map(SkipResult::skip).orElse(SkipResult.doNotSkip());
        }
    }
}
