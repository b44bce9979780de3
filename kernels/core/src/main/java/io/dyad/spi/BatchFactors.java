package io.dyad.spi;

import io.dyad.Status;

/**
 * The factors of a batch of n×n matrices, member after member.
 *
 * @param n the order of each member
 * @param lu n×n row-major factors, with the pivots on the diagonal and the rest in the engine's own order; those of a
 *     singular member are complete, those of a non-finite one arbitrary
 * @param pivots n row swaps a member
 * @param statuses one a member
 */
@SuppressWarnings("ArrayRecordComponent") // Engines fill these arrays in place.
public record BatchFactors(int n, double[] lu, int[] pivots, Status[] statuses) {}
