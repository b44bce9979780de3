package io.dyad.internal.inertia;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Scaling;
import io.dyad.internal.dense.Symmetry;
import io.dyad.internal.doubt.Doubt;
import io.dyad.internal.doubt.Noise;
import io.dyad.internal.ldl.LdlFactors;
import io.dyad.internal.rank.RankEvidence;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankReduction;
import io.dyad.internal.rank.RankRequest;
import io.dyad.internal.scale.Equilibration;
import io.dyad.internal.scale.Method;
import io.dyad.internal.scale.ScaledFactors;
import io.dyad.spi.Primitives;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The inertia of A, and the form xᵀAx as a signed sum of squares, from LDLᵀ. It sees only A's symmetric part, so the skew part is a sample of A's noise.
 *
 * @param doubt why the signs are ambiguous, or null if they are not
 */
public record InertiaDriver(LdlFactors squares, @Nullable String doubt) {
    private static final String SKEW = "the matrix's two halves differ by enough to change an eigenvalue's sign";

    /** 1.5·10⁻¹¹, what printing to 12 digits leaves. As given, this share passes even in a row that holds nothing larger. */
    private static final double SKEW_AS_GIVEN = 0x1p-36;

    /** A difference in the third digit is a typing error, which no condition number excuses. */
    private static final double GROSS_SKEW = 0x1p-10;

    /** Squares alone decide only above a clear gap, with 16 for the error of their estimate, so that no reduction could flag it. */
    private static final double SURE_GAP = 16 * RankEvidence.CLEAR_GAP;

    /**
     * One factorization of the symmetric part.
     *
     * @param nonsingular its squares, if they show it to be nonsingular; otherwise the factorization has a rank reduction
     * @param tolerated the tolerance's share of the norm
     */
    private record Form(ScaledFactors factored, @Nullable LdlFactors nonsingular, double tolerated) {
        InertiaDriver finish(Compute compute, @Nullable String doubt) {
            return new InertiaDriver(
                    nonsingular != null
                            ? nonsingular
                            : new LdlFactors(
                                    compute,
                                    factored.scaling(),
                                    factored.scaled(),
                                    Objects.requireNonNull(factored.reduction()).basisColumns()),
                    doubt);
        }
    }

    /** Equilibrates first: A and DAD have the same inertia. In doubt, the signs are those of A as given. */
    public static InertiaDriver of(Compute compute, Dense a) {
        Dense symmetric = Symmetry.part(compute, a);
        Form form = equilibrated(compute, a, symmetric);
        boolean skewMatters = a != symmetric && skewMatters(compute, a, form);
        String doubt = Doubt.about(
                compute,
                symmetric,
                form.factored,
                clean -> equilibrated(compute, clean, clean).factored.rank() < form.factored.rank());
        return doubt != null
                ? given(compute, symmetric, RankRequest.defaultFor(a)).finish(compute, doubt)
                : form.finish(compute, skewMatters ? SKEW : null);
    }

    /** Takes A as given, at the caller's tolerance. */
    public static InertiaDriver of(Compute compute, Dense a, RankRequest request) {
        Dense symmetric = Symmetry.part(compute, a);
        Form form = given(compute, symmetric, request);
        boolean skewMatters = a != symmetric && skewMatters(compute, a, form);
        return form.finish(compute, form.factored.lacksGap() ? Doubt.NO_GAP : skewMatters ? SKEW : null);
    }

    private static Form given(Compute compute, Dense symmetric, RankRequest request) {
        return read(
                compute,
                symmetric,
                request,
                Scaling.intoRange(Norms.largest(compute.primitivesFor(symmetric), symmetric)));
    }

    /** The squares take half the work of a rank reduction, and most matrices need nothing more. */
    private static Form read(Compute compute, Dense symmetric, RankRequest request, Scaling scaling) {
        Dense scaled = scaling.applyTo(symmetric);
        LdlFactors squares = new LdlFactors(compute, scaling, scaled, RowSwaps.identity(scaled.rows));
        Primitives primitives = compute.primitivesFor(scaled);
        double largest = Norms.largest(primitives, scaled);
        DoubleUnaryOperator clear =
                norm -> SURE_GAP * Math.max(request.tolerance(norm, scaling), scaled.rows * EPSILON * norm);
        if (largest > 0 && squares.smallestPivot() > clear.applyAsDouble(largest)) {
            double norm = Math.max(Norms.spectral(primitives, scaled), largest);
            double smallest = squares.smallestValue();
            if (smallest > clear.applyAsDouble(norm)) {
                ScaledFactors factored = ScaledFactors.nonsingular(
                        Method.LDL, scaling, scaled, Math.min(1, smallest / norm), 1, squares::solve);
                return new Form(factored, squares, request.tolerance(norm, scaling) / norm);
            }
        }
        RankFactors factors = RankReduction.run(compute, symmetric, request, scaling);
        RankEvidence evidence = factors.evidence;
        return new Form(
                ScaledFactors.of(factors, scaled),
                null,
                evidence.norm() == 0 ? 0 : evidence.tolerance() / evidence.norm());
    }

    private static Form equilibrated(Compute compute, Dense a, Dense symmetric) {
        return Equilibration.clearest(
                compute,
                symmetric,
                start -> start.thenSymmetric(symmetric),
                scaling -> under(compute, a, symmetric, scaling),
                Form::factored);
    }

    private static Form under(Compute compute, Dense a, Dense symmetric, Scaling scaling) {
        double skew = a == symmetric ? 0 : Symmetry.skewShare(compute, scaling.applyTo(a));
        double tolerance = Math.max(RankRequest.defaultRelative(a.rows, a.rows), countedAsZero(skew));
        return read(compute, symmetric, RankRequest.at(tolerance), scaling);
    }

    /**
     * The share of the norm that counts as zero beside a skew part of this share. What is as small as a slight one does. A
     * larger one marks an ill-conditioned inverse, whose small eigenvalues are real.
     */
    static double countedAsZero(double skew) {
        return skew <= Noise.ROUNDING ? 8 * skew : 0;
    }

    /**
     * Whether the skew part could change a sign. Refuses one that rounding cannot explain, either under this factorization, where
     * that of an inverse grows with the condition, or as given.
     */
    private static boolean skewMatters(Compute compute, Dense a, Form form) {
        ScaledFactors factored = form.factored;
        double skew = Symmetry.skewShare(compute, factored.scaling().applyTo(a));
        double ofAnInverse = factored.rank() == 0 ? 0 : Math.min(GROSS_SKEW, 16 * a.rows * EPSILON / factored.rcond());
        if (skew <= Math.max(Dense.SQRT_EPSILON, Math.max(ofAnInverse, form.tolerated))) {
            return factored.rank() > 0 && factored.rcond() < RankEvidence.CLEAR_GAP * skew;
        }
        Primitives primitives = compute.primitivesFor(a);
        if (2 * Norms.largest(primitives, Symmetry.skewPart(compute, a))
                <= Math.max(SKEW_AS_GIVEN, a.rows * EPSILON) * Norms.largest(primitives, a)) {
            return true;
        }
        Dense differences =
                Symmetry.skewPart(compute, factored.scaling().applyTo(a)).magnitudes();
        int worstRow = 0;
        int worstColumn = 0;
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < i; j++) {
                if (differences.get(i, j) > differences.get(worstRow, worstColumn)) {
                    worstRow = i;
                    worstColumn = j;
                }
            }
        }
        throw new IllegalArgumentException(
                "the matrix is not symmetric: entry (" + worstRow + ", " + worstColumn + ") is "
                        + a.get(worstRow, worstColumn) + " but (" + worstColumn + ", " + worstRow + ") is "
                        + a.get(worstColumn, worstRow) + " (counted from 0)");
    }
}
