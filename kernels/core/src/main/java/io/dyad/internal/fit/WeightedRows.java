package io.dyad.internal.fit;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.refine.Residuals;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A weighted fit. Each weight is 4ᵉ·w, with w from 1 up to 4. Its row is multiplied by 2ᵉ, which rounds nothing, so the rank and the pivots
 * see the weights as they would in the data. Only w stays apart.
 */
public final class WeightedRows {
    /** The largest exponent that a weighted entry may get. It leaves room for sums. */
    private static final int TOP = 1000;

    private final Compute compute;
    private final double[] weights;
    private final int[] kept;

    /** The rows' e, less a common {@link #shift}, which changes no x. */
    private final int[] exponents;

    private final int shift;
    private final double[] remainders;

    private WeightedRows(Compute compute, double[] weights, int[] kept, double largest) {
        this.compute = compute;
        this.weights = weights;
        this.kept = kept;
        int[] halves =
                Arrays.stream(kept).map(i -> Scaling.exponent(weights[i]) >> 1).toArray();
        remainders = new double[kept.length];
        Arrays.setAll(remainders, k -> Math.scalb(weights[kept[k]], -2 * halves[k]));
        // Rows are only scaled up, where they lose no bit, unless they would overflow.
        int room = TOP - Math.max(0, Math.getExponent(largest));
        int common = Math.max(
                Arrays.stream(halves).min().orElse(0),
                Arrays.stream(halves).max().orElse(0) - room);
        shift = common;
        exponents = Arrays.stream(halves).map(half -> half - common).toArray();
    }

    /** The x that minimizes Σ wᵢ(bᵢ − aᵢ·x)². There is a weight for each row. */
    public static Fit fit(Compute compute, Dense a, Dense b, double[] weights, @Nullable RankRequest request) {
        for (int i = 0; i < weights.length; i++) {
            if (!(weights[i] >= 0 && Double.isFinite(weights[i]))) {
                throw new IllegalArgumentException("the weight of row " + i + " (counted from 0) is " + weights[i]
                        + ": weights must be finite and not negative");
            }
        }
        int[] kept = IntStream.range(0, a.rows).filter(i -> weights[i] > 0).toArray();
        Dense keptA = rows(a, kept);
        Dense keptB = rows(b, kept);
        double largest = Math.max(
                Norms.largest(compute.primitivesFor(a), keptA), Norms.largest(compute.primitivesFor(b), keptB));
        WeightedRows rows = new WeightedRows(compute, weights, kept, largest);
        if (!Double.isFinite(largest)) {
            compute.requireFinite("the matrix", rows.withZerosForDropped(a));
            compute.requireFinite("the right side", rows.withZerosForDropped(b));
        }
        Fit fit = rows.fit(keptA, keptB, request);
        String doubt = fit.doubt() == null || request != null ? fit.doubt() : rows.doubtAbout(a, fit);
        List<Double> norms = fit.residualNorms().stream()
                .map(norm -> Math.scalb(norm, rows.shift))
                .toList();
        return fit.with(norms, rows.residuals(a, b, fit), doubt);
    }

    private static Dense rows(Dense a, int[] chosen) {
        return a.select(chosen, RowSwaps.identity(a.columns));
    }

    /** Overwrites the rows that are kept. */
    private Fit fit(Dense a, Dense b, @Nullable RankRequest request) {
        Scaling scaling = Scaling.ofRows(exponents);
        scaling.applyInPlace(a);
        scaling.applyInPlace(b);
        RankRequest shifted = request == null
                ? null
                : new RankRequest(
                        request.relative(),
                        Math.scalb(request.absolute(), -shift),
                        request.maxRank(),
                        request.check(),
                        false);
        return Fit.of(compute, a, b, Arrays.stream(remainders).allMatch(w -> w == 1) ? null : remainders, shifted);
    }

    private Dense withZerosForDropped(Dense a) {
        return Dense.of(a.rows, a.columns, (i, j) -> weights[i] > 0 ? a.get(i, j) : 0);
    }

    /** A light row is no noise, and no weight changes a rank. So the data as given decides a doubt about that, and names its place. */
    private @Nullable String doubtAbout(Dense a, Fit fit) {
        if (FitDriver.UNSURE.equals(fit.doubt())) {
            return fit.doubt();
        }
        FitFactors given = FitFactors.equilibrated(compute, withZerosForDropped(a), null, null);
        return given.rank() == fit.rank() && (given.doubt() != null || Double.isFinite(fit.forwardError()))
                ? given.doubt()
                : fit.doubt();
    }

    /** b − Ax in every row. Those that were dropped are done at once, since the fit keeps no copy of them. */
    private Supplier<Dense> residuals(Dense a, Dense b, Fit fit) {
        int[] dropped = IntStream.range(0, a.rows).filter(i -> weights[i] == 0).toArray();
        Dense ofDropped = rows(b, dropped);
        Residuals.subtractDoubled(
                compute, rows(a, dropped), compute.copy(fit.x().transposed()), ofDropped);
        int m = a.rows;
        return () -> {
            Dense all = ofDropped.scatterRows(dropped, m);
            Dense ofKept = fit.residuals().get();
            for (int k = 0; k < kept.length; k++) {
                for (int side = 0; side < all.columns; side++) {
                    all.set(kept[k], side, Math.scalb(ofKept.get(k, side), -exponents[k]));
                }
            }
            return all;
        };
    }
}
