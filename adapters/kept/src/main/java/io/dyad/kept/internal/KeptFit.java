package io.dyad.kept.internal;

import io.dyad.Dyad;
import io.dyad.LeastSquares;
import io.dyad.Matrix;
import io.dyad.Status;
import org.jspecify.annotations.Nullable;

/** A matrix that is not square. Each solve is a whole {@link Dyad#leastSquares}, whose refinement needs the matrix itself. */
public final class KeptFit extends KeptMatrix {
    private final Dyad dyad;
    private final Matrix a;
    private final boolean finite;

    /** Null until it is asked for. */
    private volatile @Nullable LeastSquares withoutSides;

    /** Keeps an array of exactly the matrix's size. */
    public KeptFit(Dyad dyad, int rows, int columns, double[] a) {
        super(rows, columns);
        this.dyad = dyad;
        this.a = Matrix.rowMajor(rows, columns, a);
        finite = Double.isFinite(this.a.normMax());
    }

    @Override
    public Status status() {
        return finite ? statusOf(withoutSides()) : Status.NON_FINITE;
    }

    /** That of the equilibrated columns, for a finite matrix. */
    public double rcond() {
        return withoutSides().rcond();
    }

    private LeastSquares withoutSides() {
        LeastSquares fit = withoutSides;
        if (fit == null) {
            fit = dyad.leastSquares(a, a.block(0, 0, rows, 0));
            withoutSides = fit;
        }
        return fit;
    }

    private Status statusOf(LeastSquares fit) {
        return fit.rank() < Math.min(rows, columns) || fit.ambiguous() ? Status.SINGULAR : Status.OK;
    }

    @Override
    Status solveFinite(int sides, double[] b, double[] x) {
        if (!finite) {
            return Status.NON_FINITE;
        }
        try {
            LeastSquares fit = dyad.leastSquares(a, Matrix.rowMajor(rows, sides, b, 0, sides));
            System.arraycopy(fit.x().toRowMajor(), 0, x, 0, columns * sides);
            // A side can raise a doubt of its own, which says nothing against the matrix.
            return statusOf(fit) == Status.OK ? Status.OK : status();
        } catch (ArithmeticException overflow) {
            return Status.NON_FINITE;
        }
    }
}
