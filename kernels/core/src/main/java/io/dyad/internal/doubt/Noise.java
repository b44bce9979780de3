package io.dyad.internal.doubt;

import static io.dyad.internal.dense.Dense.EPSILON;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.dense.Norms;
import io.dyad.internal.dense.Survey;
import io.dyad.internal.rank.RankRequest;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * Finds the entries that may be rounding noise, such as sin π, rather than data in a small unit. The test is
 * statistical. Noise is about ε times its neighbours, and varies erratically, while the other entries are within a few
 * decades of one another. If entries come in all sizes, a small one is taken for data.
 */
public final class Noise {
    /** 128ε: the most that a few operations leave of a quantity that should cancel. */
    static final double MOST = 0x1p-45;

    /** One rounding error is under this share of its operand about once in a hundred times. */
    public static final double FAR_UNDER_ROUNDING = EPSILON / 256;

    /** The same, where the operand is a sixteenth of its row's largest entry. */
    static final double LEAST = FAR_UNDER_ROUNDING / 16;

    /** 1024ε: what a sum of a thousand terms can leave, as a share of them. */
    public static final double ROUNDING = 0x1p-42;

    /** Once there is noise, this much goes with it: a row's largest entry is 64 times too small about once in a hundred times. */
    private static final double AT_A_STRETCH = 64 * MOST;

    /** Four decades: quantities in one unit are seldom further apart. */
    public static final double ONE_UNIT = 0x1p-13;

    /** The cubes of a lifetime's years keep within this ratio, while three rounding errors do so about once in a hundred times. */
    private static final double STEADY = 1.15;

    private Noise() {}

    /** A with zeros for what may be noise; A itself if nothing may. */
    static Dense erased(Survey survey) {
        Dense a = survey.matrix();
        if (!hasSmallShare(survey)
                && levelOfWholeRows(a, survey.rowLargest()) == 0
                && levelOfWholeRows(a.transposed(), survey.columnLargest()) == 0) {
            return a;
        }
        double[] rows = levels(a, survey.rowLargest());
        double[] columns = levels(a.transposed(), survey.columnLargest());
        DoubleSummaryStatistics erased = new DoubleSummaryStatistics();
        Dense clean = a;
        for (int i = 0; i < a.rows; i++) {
            for (int j = a.start(i), end = a.end(i); j < end; j++) {
                double magnitude = Math.abs(a.get(i, j));
                if (magnitude > 0 && magnitude <= Math.max(rows[i], columns[j])) {
                    clean = clean == a ? Dense.of(a.rows, a.columns, a::get) : clean;
                    clean.set(i, j, 0);
                    erased.accept(magnitude);
                }
            }
        }
        // Noise is erratic. One magnitude throughout is data, such as the constraints of a stiff system.
        boolean uniform = erased.getCount() >= 3 && erased.getMin() == erased.getMax();
        return clean == a || uniform || keepsProportions(a) ? a : clean;
    }

    /** Whether any entry is small enough, in its row or its column, to be noise. This one quick pass clears most matrices. */
    private static boolean hasSmallShare(Survey survey) {
        Dense a = survey.matrix();
        Dense lines = a.byLines();
        double[] ofLines = a.isRowMajor() ? survey.rowLargest() : survey.columnLargest();
        double[] ofPlaces = a.isRowMajor() ? survey.columnLargest() : survey.rowLargest();
        for (int line = 0; line < ofLines.length; line++) {
            double ofLine = ofLines[line];
            for (int place = lines.start(line), end = lines.end(line), at = lines.index(line, 0);
                    place < end;
                    place++) {
                double lifted = Math.abs(a.data[at + place]) * (0.5 / MOST);
                if ((lifted <= ofLine || lifted <= ofPlaces[place]) && lifted > 0) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether all rows are steady multiples of the first, as the powers of years are in any units. Two could be so by chance. */
    private static boolean keepsProportions(Dense a) {
        boolean steady = Math.min(a.rows, a.columns) >= 3;
        for (int i = 1; steady && i < a.rows; i++) {
            for (int j = 1; j < a.columns; j++) {
                double ratio = a.get(i, j) / a.get(i, 0) / (a.get(0, j) / a.get(0, 0));
                steady &= ratio <= STEADY && ratio * STEADY >= 1;
            }
        }
        return steady;
    }

    /** Whether any row has {@link #levels}, given each row's largest magnitude. It allocates nothing. */
    public static boolean isInRows(Dense a, double[] largest) {
        return hasNoiseWithinRows(a, largest) || levelOfWholeRows(a, largest) > 0;
    }

    /** For each row, the magnitude up to which its entries may be noise, or 0. */
    public static double[] levels(Dense a) {
        return levels(a, Norms.largestByColumn(a.transposed()));
    }

    private static double[] levels(Dense a, double[] largest) {
        boolean withinRows = hasNoiseWithinRows(a, largest);
        double wholeRows = levelOfWholeRows(a, largest);
        return Arrays.stream(largest)
                .map(value -> value <= wholeRows ? value : withinRows ? AT_A_STRETCH * value : 0)
                .toArray();
    }

    /**
     * Judges each |aᵢⱼ| / maxₖ|aᵢₖ|, which no row's unit changes. There is noise if some such shares lie between {@link
     * #LEAST} and {@link #MOST}, they are three times as many as the other small ones, they are not steady as an
     * intercept's are, and they fill at most half of the matrix.
     */
    private static boolean hasNoiseWithinRows(Dense a, double[] largest) {
        long count = 0;
        double least = MOST;
        double most = 0;
        long otherSizes = 0;
        long alongside = 0;
        for (int i = 0; i < a.rows; i++) {
            for (int j = a.start(i), end = a.end(i); j < end; j++) {
                double share = Math.abs(a.get(i, j)) / largest[i];
                if (share >= LEAST && share <= MOST) {
                    count++;
                    least = Math.min(least, share);
                    most = Math.max(most, share);
                } else if (share < ONE_UNIT && share > MOST * MOST && (share > AT_A_STRETCH || share < LEAST)) {
                    otherSizes++;
                } else if (share > MOST && share <= AT_A_STRETCH) {
                    alongside++;
                }
            }
        }
        return count > 0
                && count >= 3 * otherSizes
                && (count < 3 || most > STEADY * least)
                && 2 * (count + alongside) <= Math.max(2L, a.rows) * a.columns;
    }

    /**
     * Judges each row's largest entry against the matrix's, which finds a row that is all noise. That is weaker
     * evidence, so every small row must be near ε or ε² times the matrix, and at most half the rows may be small: a
     * stiff support does not make all else noise.
     */
    private static double levelOfWholeRows(Dense a, double[] largest) {
        double whole = 0;
        for (double value : largest) {
            whole = Math.max(whole, value);
        }
        double tolerance = RankRequest.defaultRelative(a.rows, a.columns);
        int small = 0;
        double level = 0;
        for (double value : largest) {
            if (value > 0 && value < ONE_UNIT * whole) {
                if (!isNear(value / whole, tolerance) && !isNear(Math.sqrt(value / whole), tolerance)) {
                    return 0;
                }
                small++;
                level = Math.max(level, value);
            }
        }
        return 2 * small <= a.rows ? level : 0;
    }

    private static boolean isNear(double share, double tolerance) {
        return share <= tolerance && share >= FAR_UNDER_ROUNDING;
    }
}
