package io.dyad;

import io.dyad.internal.dense.Dense;
import io.dyad.internal.stack.Stack;
import java.nio.DoubleBuffer;
import java.util.List;

/** Refusals of misuse that several classes share. Passing one allocates nothing. */
final class Checks {
    private Checks() {}

    static void length(String what, long needed, int length) {
        if (length != needed) {
            throw new IllegalArgumentException(what + " has " + needed + " entries but its array has " + length);
        }
    }

    static void room(String name, int needed, int length) {
        if (length < needed) {
            throw new IllegalArgumentException(name + " has room for " + length + " entries but needs " + needed);
        }
    }

    static void window(String name, int rows, int columns, double[] data, int offset, int stride) {
        int entries = Dense.entries(rows, columns);
        if (offset < 0 || stride < columns) {
            throw new IllegalArgumentException(name + " has offset " + offset + " and stride " + stride
                    + ": the offset must be at least 0, and the stride at least the " + columns + " entries of a row");
        }
        long end = entries == 0 ? 0 : offset + (rows - 1L) * stride + columns;
        if (end > data.length) {
            throw new IllegalArgumentException(name + ", " + rows + "x" + columns + " at offset " + offset
                    + " with stride " + stride + ", needs an array of " + end + " entries but has " + data.length);
        }
    }

    static void square(String job, Dense a) {
        if (a.rows != a.columns) {
            throw new IllegalArgumentException(job + " needs a square matrix, but this one is " + a.shape());
        }
    }

    static void sideRows(int equations, int sideRows) {
        if (sideRows != equations) {
            throw new IllegalArgumentException(
                    "the matrix has " + equations + " rows but the right side has " + sideRows);
        }
    }

    static void productShapes(Matrix a, Matrix b) {
        if (a.columns() != b.rows()) {
            throw new IllegalArgumentException(
                    "cannot multiply " + a.dense.shape() + " by " + b.dense.shape() + ": the inner sizes differ");
        }
    }

    static void squareMembers(Batch a) {
        if (a.rows() != a.columns()) {
            throw new IllegalArgumentException(
                    "the batch's matrices must be square, but they are " + a.rows() + "x" + a.columns());
        }
    }

    /** Returns the words for such a batch. */
    static String batchShape(int count, int rows, int columns) {
        String what = "a batch of " + count + " matrices of " + rows + "x" + columns;
        long entries = (long) count * Dense.entries(rows, columns);
        if (count < 0) {
            throw new IllegalArgumentException(what + " is impossible: the count must not be negative");
        }
        if (entries > Matrix.MAX_ENTRIES) {
            throw new IllegalArgumentException(
                    what + " has " + entries + " entries, past the limit of " + Matrix.MAX_ENTRIES + ": split it");
        }
        return what;
    }

    /** One member of B serves any count. */
    static void sides(int count, int n, Batch b) {
        if (b.count() != 1) {
            counts(count, b.count());
        }
        sideRows(n, b.rows());
        if ((long) count * b.stack.size() > Matrix.MAX_ENTRIES) {
            batchShape(count, n, b.columns());
        }
    }

    /** Answers need room of their own, since a member may be solved again after its answer has been written. */
    static void answers(Stack x, int room, Batch input) {
        room("x", x.count() * x.size(), room);
        if (x.overlaps(input.stack)) {
            throw new IllegalArgumentException("x is also an input's array: give the answers one of their own");
        }
    }

    static DoubleBuffer writable(DoubleBuffer x) {
        if (x.isReadOnly()) {
            throw new IllegalArgumentException("x is a read-only buffer, so it cannot take the answers");
        }
        return x;
    }

    private static void counts(int matrices, int sides) {
        if (sides != matrices) {
            throw new IllegalArgumentException("there are " + matrices + " matrices but " + sides + " right sides");
        }
    }

    static Dense[] members(String what, List<Matrix> list) {
        Dense[] members = new Dense[list.size()];
        int member = 0;
        for (Matrix matrix : list) {
            if (matrix == null) {
                throw new NullPointerException("the " + what + " of member " + member + " (counted from 0) is null");
            }
            members[member++] = matrix.dense;
        }
        return members;
    }

    static void systems(Dense[] a, Dense[] b) {
        counts(a.length, b.length);
        for (int member = 0; member < a.length; member++) {
            try {
                square("a batch solve", a[member]);
                sideRows(a[member].rows, b[member].rows);
            } catch (IllegalArgumentException misfit) {
                throw new IllegalArgumentException(
                        "member " + member + " (counted from 0): " + misfit.getMessage(), misfit);
            }
        }
    }

    static SingularMatrixException zeroPivot(int step) {
        return new SingularMatrixException("the matrix is singular: pivot " + step + " (counted from 0) is zero");
    }

    static ArithmeticException factorsOverflow() {
        return new ArithmeticException(
                "the factors overflow the range of a double; rescale the matrix, or use Dyad.solve or Dyad.determinant, which do");
    }

    /** A matrix that is never formed may have any number of entries, but its sample of five a line must fit an array. */
    static void sampledShape(int rows, int columns) {
        if (rows < 0 || columns < 0 || (long) rows + columns > Dense.MAX_ENTRIES / 5) {
            throw new IllegalArgumentException("a matrix from a function cannot be " + rows + "x" + columns
                    + ": sizes must not be negative, and their sum is at most " + Dense.MAX_ENTRIES / 5);
        }
    }
}
