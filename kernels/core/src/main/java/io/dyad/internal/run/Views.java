// Also compiled for floats, by FloatTwins.
package io.dyad.internal.run;

import java.util.Arrays;

/**
 * One thread's stack of reusable views, because the in-place layer must not allocate and escape analysis stops at
 * calls that are not inlined. Code that makes views takes a {@link #mark} first, and {@linkplain #release releases} them when done.
 */
public final class Views {
    private static final double[] NONE = {};

    private View[] views = new View[0];

    /** A view names its array by a place here, so that making a block pays no write barrier. */
    private double[][] arrays = new double[0][];

    private int top;

    /** A row-major matrix. */
    public View of(int rows, int columns, double[] data, int offset, int stride) {
        return of(rows, columns, data, offset, stride, 1);
    }

    public View of(int rows, int columns, double[] data, int offset, int rowStep, int columnStep) {
        View view = next();
        arrays[top - 1] = data;
        return view.set(top - 1, offset, rows, columns, rowStep, columnStep);
    }

    /** The matrix of another thread's view. */
    public View of(View other) {
        return of(other.rows(), other.columns(), other.data(), other.at(0, 0), other.rowStep(), other.columnStep());
    }

    public int mark() {
        return top;
    }

    /** Takes back the views that were made since the mark. */
    public void release(int mark) {
        top = mark;
    }

    /** Takes back all views, and lets go of the caller's arrays. */
    void clear() {
        top = 0;
        for (int i = 0; i < arrays.length; i++) {
            if (arrays[i] != NONE) {
                arrays[i] = NONE;
            }
        }
    }

    double[] array(int source) {
        return arrays[source];
    }

    View next() {
        if (top == views.length) {
            grow();
        }
        return views[top++];
    }

    private void grow() {
        views = Arrays.copyOf(views, 2 * top + 2);
        arrays = Arrays.copyOf(arrays, views.length);
        for (int i = top; i < views.length; i++) {
            views[i] = new View(this);
            arrays[i] = NONE;
        }
    }
}
