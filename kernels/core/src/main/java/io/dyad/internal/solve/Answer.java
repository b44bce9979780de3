package io.dyad.internal.solve;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.scale.Method;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What the careful solver found.
 *
 * @param x a particular solution for each side, NaN where there is none
 * @param consistent the sides that have a solution
 * @param unknowns the bound and the free unknowns, or null if none is free
 * @param doubt why the answer is ambiguous, or null if it is not
 */
public record Answer(
        Method method,
        Dense x,
        int rank,
        BitSet consistent,
        @Nullable Coordinates unknowns,
        double rcond,
        double backwardError,
        double forwardError,
        @Nullable String doubt) {}
