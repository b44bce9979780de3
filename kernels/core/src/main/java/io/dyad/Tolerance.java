package io.dyad;

import io.dyad.internal.cpu.FirstLook;
import io.dyad.internal.rank.RankRequest;
import io.dyad.spi.PivotRule;
import java.io.Serializable;

/**
 * The size at or under which a quantity counts as zero. For a rank it bounds singular values, and a relative tolerance
 * is a share of ‖A‖₂. For the solves of a batch it bounds pivots, as a share of the member's largest entry.
 */
public final class Tolerance implements Serializable {
    private static final long serialVersionUID = 1;
    /**
     * The relative tolerance max(m, n)·2⁻⁵², which is that of NumPy and MATLAB. Solves, inertia and streams apply it so
     * that the data's units do not matter; any other tolerance applies to the data as given.
     */
    public static final Tolerance DEFAULT = new Tolerance(Double.NaN, 0);

    private final double relative;
    private final double absolute;

    private Tolerance(double relative, double absolute) {
        this.relative = relative;
        this.absolute = absolute;
    }

    /** A share of the matrix's size, such as the relative error of its data. */
    public static Tolerance relative(double share) {
        return new Tolerance(checked("relative", share), 0);
    }

    /** A magnitude in the units of the matrix. */
    public static Tolerance absolute(double magnitude) {
        return new Tolerance(0, checked("absolute", magnitude));
    }

    private static double checked(String kind, double value) {
        if (!(value >= 0 && value <= Double.MAX_VALUE)) {
            throw new IllegalArgumentException(
                    "the " + kind + " tolerance is " + value + ": it must be finite and not negative");
        }
        return value;
    }

    boolean isDefault() {
        return Double.isNaN(relative);
    }

    double relativePart(int rows, int columns) {
        return isDefault() ? RankRequest.defaultRelative(rows, columns) : relative;
    }

    double absolutePart() {
        return absolute;
    }

    RankRequest request(int rows, int columns) {
        return RankOptions.DEFAULT.withTolerance(this).request(rows, columns);
    }

    /** The default leaves the members that it calls singular to a second look. */
    PivotRule pivotRule() {
        return isDefault() ? FirstLook.RULE : new PivotRule(relative, absolute);
    }

    @Override
    public String toString() {
        return isDefault() ? "default" : absolute > 0 ? "absolute " + absolute : "relative " + relative;
    }
}
