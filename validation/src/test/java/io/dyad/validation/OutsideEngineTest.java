package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.Batch;
import io.dyad.BatchSolution;
import io.dyad.Dyad;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A backend that knows only the public contract, and judges by pivots alone, takes every kind of batch. */
class OutsideEngineTest implements BatchSolverContract, BatchMemoryContract, ChainContract {
    private final Ratios ratios = new Ratios();

    @Override
    public Dyad dyad() {
        return Shared.dyad("outside");
    }

    @Override
    public Ratios ratios() {
        return ratios;
    }

    @Test
    void itsStiffMembersAreRefinedOnTheHost() {
        Random random = new Random(190);
        Batch a = Members.batch(10, k -> Members.stiff(random, 6));
        long before = dyad().counters().get("refinedMembers");
        BatchSolution solved = dyad().solveBatch(a, a);
        assertThat(dyad().counters().get("refinedMembers") - before).isPositive();
        assertThat(solved.failures()).isEmpty();
    }
}
