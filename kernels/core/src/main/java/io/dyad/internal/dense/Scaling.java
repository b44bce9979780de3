package io.dyad.internal.dense;

import io.dyad.internal.run.CpuContext;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A scaling R·A·C by diagonal powers of two, as in geequb. It changes no digit, and is kept as exponents. */
public final class Scaling {
    /** Lines are equilibrated when their largest entries are within this many binary orders of one another. */
    private static final int EQUILIBRATED = 4;

    /** Magnitudes within this many binary orders of one can be squared and inverted freely. */
    private static final int SAFE = 200;

    private static final int SYMMETRIC_ROUNDS = 16;
    private static final int NO_ENTRY = Integer.MIN_VALUE;
    private static final int[] ZEROS = {};

    public static final Scaling NONE = new Scaling(0, ZEROS, ZEROS);

    private final int common;
    private final int[] rows;
    private final int[] columns;

    private Scaling(int common, int[] rows, int[] columns) {
        this.common = common;
        this.rows = rows;
        this.columns = columns;
    }

    /** One even power for the whole matrix, and none unless its largest magnitude is extreme. */
    public static Scaling intoRange(double largest) {
        int exponent = largest == 0 ? 0 : exponent(largest);
        return Math.abs(exponent) <= SAFE ? NONE : new Scaling(-exponent & ~1, ZEROS, ZEROS);
    }

    /** Whether none of these magnitudes is extreme. */
    public static boolean areInRange(double[] magnitudes) {
        for (double magnitude : magnitudes) {
            if (!intoRange(magnitude).isIdentity()) {
                return false;
            }
        }
        return true;
    }

    static Scaling of(int[] rows, int[] columns) {
        return new Scaling(0, rows, columns);
    }

    public static Scaling ofRows(int[] exponents) {
        return of(exponents, ZEROS);
    }

    /** Brings the largest entry of each column near one, where they are badly scaled. */
    public static Scaling ofColumns(Dense a) {
        return ofColumns(Norms.largestByColumn(a));
    }

    /** The same, from each column's largest magnitude. */
    public static Scaling ofColumns(double[] largest) {
        return of(ZEROS, equilibrate(exponents(largest, 0)));
    }

    /** These columns with all rows alike, and the largest entry near one. */
    public Scaling ofColumnsAlone(Dense a) {
        int[] largest = columnExponents(a, NONE);
        int top = IntStream.range(0, a.columns)
                .filter(j -> largest[j] != NO_ENTRY)
                .map(j -> largest[j] + column(j))
                .max()
                .orElse(0);
        return of(ZEROS, IntStream.range(0, a.columns).map(j -> column(j) - top).toArray());
    }

    /**
     * Going on from this scaling's columns, brings the largest entry of each row, and then of each column, near one, where
     * they are badly scaled.
     */
    public Scaling thenRowsFirst(Survey survey) {
        Dense a = survey.matrix();
        int[] newRows = equilibrate(
                columns.length == 0
                        ? exponents(survey.rowLargest(), 0)
                        : columnExponents(a.transposed(), of(columns, ZEROS)));
        int[] newColumns = equilibrate(
                newRows.length == 0 ? exponents(survey.columnLargest(), 0) : columnExponents(a, of(newRows, ZEROS)));
        return of(newRows, newColumns);
    }

    /**
     * DAD for a symmetric A, going on from this scaling until every row's largest entry is near one (Ruiz 2001). Each round
     * halves the distance that is left.
     */
    public Scaling thenSymmetric(Dense a) {
        int[] d = new int[a.rows];
        // The rounds go by differences of exponents alone, so that 2A gets the same scaling as A.
        Arrays.setAll(d, i -> Math.floorDiv(row(i) + column(i) - row(0) - column(0), 2));
        int top = NO_ENTRY;
        boolean moved = true;
        for (int round = 0; moved && round < SYMMETRIC_ROUNDS; round++) {
            int[] largest = columnExponents(a, of(d, ZEROS));
            for (int i = 0; i < d.length && round == 0; i++) {
                top = largest[i] == NO_ENTRY ? top : Math.max(top, largest[i] + d[i]);
            }
            moved = false;
            for (int i = 0; i < d.length; i++) {
                int excess = largest[i] == NO_ENTRY ? 0 : (largest[i] + d[i] - top) / 2;
                d[i] -= excess;
                moved |= excess != 0;
            }
        }
        if (range(d) * 2 < EQUILIBRATED) {
            return intoRange(Norms.largest(CpuContext.PLAIN, a));
        }
        int half = top / 2;
        Arrays.setAll(d, i -> d[i] - half);
        return of(d, d);
    }

    /**
     * DAD with a diagonal near one. For a definite matrix no scaling is better by more than a factor of n (van der Sluis 1969).
     * Where the rows are equilibrated already, it is the scaling that any matrix would get.
     */
    public static Scaling ofDefinite(Survey survey) {
        int[] rows = equilibrate(exponents(survey.rowLargest(), 0));
        return range(rows) == 0 ? of(rows, ZEROS) : ofDiagonal(survey.matrix());
    }

    /** DAD with its positive diagonal entries from 1 up to 4. */
    public static Scaling ofDiagonal(Dense a) {
        int[] d = new int[a.rows];
        Arrays.setAll(d, i -> a.get(i, i) > 0 ? -(exponent(a.get(i, i)) >> 1) : 0);
        return of(d, d);
    }

    /** The same where Cholesky needs it. Its terms are at most √(aᵢᵢaⱼⱼ), so that is only near the ends of the range. */
    public static Scaling ofDiagonalIfExtreme(Dense a) {
        return areInRange(a.diagonal()) ? NONE : ofDiagonal(a);
    }

    /** This, and then each row divided and each column multiplied by about its entry of a column of sizes. */
    public Scaling dividedAndMultiplied(Dense rowSizes, Dense columnSizes) {
        int[] newRows = new int[rowSizes.rows];
        int[] newColumns = new int[columnSizes.rows];
        double largest = Norms.largestByColumn(rowSizes)[0];
        Arrays.setAll(newRows, i -> row(i) - exponent(rowSizes.get(i, 0) == 0 ? largest : rowSizes.get(i, 0)));
        Arrays.setAll(newColumns, j -> column(j) + exponent(columnSizes.get(j, 0)));
        return of(newRows, newColumns);
    }

    /** The binary orders by which this can change a condition number. */
    public int spread() {
        return rowSpread() + range(columns);
    }

    public int rowSpread() {
        return range(rows);
    }

    private static int range(int[] exponents) {
        int least = exponents.length == 0 ? 0 : exponents[0];
        int most = least;
        for (int exponent : exponents) {
            least = Math.min(least, exponent);
            most = Math.max(most, exponent);
        }
        return most - least;
    }

    /** Whether the two differ too little, on a matrix of this shape, for one to show what the other does not. */
    public boolean isLike(Scaling other, Dense a) {
        return distance(other, a) < EQUILIBRATED;
    }

    /** The binary orders by which the two differ on the rows or on the columns, apart from a common factor. */
    public int distance(Scaling other, Dense a) {
        return Math.max(
                range(IntStream.range(0, a.rows).map(i -> row(i) - other.row(i)).toArray()),
                range(IntStream.range(0, a.columns)
                        .map(j -> column(j) - other.column(j))
                        .toArray()));
    }

    /** What is left to do of this scaling, on a matrix that is under another. */
    public Scaling over(Scaling applied, Dense a) {
        if (applied == this || applied.isIdentity()) {
            return applied == this ? NONE : this;
        }
        return of(
                IntStream.range(0, a.rows).map(i -> row(i) - applied.row(i)).toArray(),
                IntStream.range(0, a.columns)
                        .map(j -> column(j) - applied.column(j))
                        .toArray());
    }

    public Scaling inverse() {
        return new Scaling(-common, negated(rows), negated(columns));
    }

    private static int[] negated(int[] exponents) {
        int[] negated = new int[exponents.length];
        for (int k = 0; k < negated.length; k++) {
            negated[k] = -exponents[k];
        }
        return negated;
    }

    /** The scaling of right sides: these rows, and for each column a power that leaves room for the solve. */
    public Scaling forSides(Dense b) {
        return forSides(b, 500, 960);
    }

    /** The same, for a job that needs each column's largest entry between 2^−below and 2^above. */
    public Scaling forSides(Dense b, int below, int above) {
        int[] sides = columnExponents(b, this);
        boolean any = false;
        for (int j = 0; j < sides.length; j++) {
            // Scaling down no further than needed keeps a column's small entries.
            sides[j] = sides[j] == NO_ENTRY ? 0 : sides[j] < -below ? -sides[j] : Math.min(0, above - sides[j]);
            any |= sides[j] != 0;
        }
        return new Scaling(common, rows, any ? sides : ZEROS);
    }

    /** The scaling that turns the solution of the scaled system into that of the original. */
    public Scaling ofUnknowns(Scaling sides) {
        return of(columns, negated(sides.columns));
    }

    /** For a scaling that treats rows and columns alike: the one that turns rows v of its Σ ±vvᵀ into those of the original. */
    public Scaling ofForms() {
        return new Scaling(-common / 2, ZEROS, negated(columns));
    }

    private static int[] exponents(double[] magnitudes, int shift) {
        int[] exponents = new int[magnitudes.length];
        for (int k = 0; k < exponents.length; k++) {
            exponents[k] = magnitudes[k] == 0 ? NO_ENTRY : exponent(magnitudes[k]) + shift;
        }
        return exponents;
    }

    private static int[] columnExponents(Dense a, Scaling scaling) {
        if (scaling.rows.length == 0) {
            return exponents(Norms.largestByColumn(a), scaling.common);
        }
        int[] largest = new int[a.columns];
        Arrays.fill(largest, NO_ENTRY);
        Dense lines = a.byLines();
        for (int line = 0; line < lines.rows; line++) {
            int at = lines.index(line, 0);
            if (a.isRowMajor()) {
                raise(largest, lines.start(line), lines.end(line), a.data, at, scaling.row(line));
            } else {
                largest[line] = largestExponent(lines.start(line), lines.end(line), a.data, at, scaling);
            }
        }
        return largest;
    }

    private static void raise(int[] largest, int from, int to, double[] row, int at, int shift) {
        for (int j = from; j < to; j++) {
            if (row[at + j] != 0) {
                largest[j] = Math.max(largest[j], exponent(row[at + j]) + shift);
            }
        }
    }

    private static int largestExponent(int from, int to, double[] column, int at, Scaling scaling) {
        int largest = NO_ENTRY;
        int[] shifts = scaling.rows;
        for (int i = from; i < to; i++) {
            if (column[at + i] != 0) {
                largest = Math.max(largest, exponent(column[at + i]) + shifts[i]);
            }
        }
        return largest == NO_ENTRY ? NO_ENTRY : largest + scaling.common;
    }

    /** The exponents that bring lines near one. Equilibrated lines, and empty ones, go with the largest, so that 2A is treated as A is. */
    private static int[] equilibrate(int[] exponents) {
        int least = Integer.MAX_VALUE;
        int most = NO_ENTRY;
        for (int exponent : exponents) {
            least = exponent == NO_ENTRY ? least : Math.min(least, exponent);
            most = Math.max(most, exponent);
        }
        boolean equilibrated = most == NO_ENTRY || most - least < EQUILIBRATED;
        if (most == NO_ENTRY || (equilibrated && Math.abs(most) <= SAFE)) {
            return ZEROS;
        }
        for (int i = 0; i < exponents.length; i++) {
            exponents[i] = equilibrated || exponents[i] == NO_ENTRY ? -most : -exponents[i];
        }
        return exponents;
    }

    /** The floor of log₂|x|, for subnormal numbers too. */
    public static int exponent(double x) {
        int exponent = Math.getExponent(x);
        return exponent >= Double.MIN_EXPONENT ? exponent : Math.getExponent(x * 0x1p64) - 64;
    }

    public int row(int i) {
        return rows.length == 0 ? common : common + rows[i];
    }

    public int column(int j) {
        return columns.length == 0 ? 0 : columns[j];
    }

    /** The exponent that every entry shares. */
    public int common() {
        return common;
    }

    public boolean isIdentity() {
        return common == 0 && rows.length == 0 && columns.length == 0;
    }

    public double scaled(Dense a, int i, int j) {
        return Math.scalb(a.get(i, j), row(i) + column(j));
    }

    /** A scaled copy, or A itself if there is nothing to scale. */
    public Dense applyTo(Dense a) {
        if (isIdentity()) {
            return a;
        }
        Dense result = Dense.zeros(a.rows, a.columns);
        apply(a, result);
        return a.structure.symmetric() && !isSymmetric(a.rows) ? result : result.with(a.structure);
    }

    private boolean isSymmetric(int n) {
        return IntStream.range(0, n).allMatch(i -> row(i) - column(i) == row(0) - column(0));
    }

    /** A product with a power of two has the same bits as {@link #scaled}, and is several times as fast. */
    private void apply(Dense a, Dense to) {
        double[] factors = new double[a.columns];
        int widest = 0;
        for (int j = 0; j < factors.length; j++) {
            factors[j] = Math.scalb(1.0, column(j));
            widest = Math.max(widest, Math.abs(column(j)));
        }
        for (int i = 0; i < a.rows; i++) {
            int end = a.end(i);
            if (widest + Math.abs(row(i)) < Double.MAX_EXPONENT) {
                double factor = Math.scalb(1.0, row(i));
                for (int j = a.start(i), from = a.index(i, j), at = to.index(i, 0);
                        j < end;
                        j++, from += a.columnStep) {
                    to.data[at + j] = a.data[from] * (factor * factors[j]);
                }
            } else {
                for (int j = a.start(i); j < end; j++) {
                    to.set(i, j, scaled(a, i, j));
                }
            }
        }
    }

    /** For a row-major A. */
    public void applyInPlace(Dense a) {
        if (!isIdentity()) {
            apply(a, a);
        }
    }
}
