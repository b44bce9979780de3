package io.dyad.bench;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgbsv_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgels_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgelsy_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqp3_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgesv_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgetrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgetri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgetrs_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dposv_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsgesv_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsposv_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dtrtrs_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import java.nio.DoubleBuffer;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/**
 * OpenBLAS at its best: in its own column-major order, through the calls that check nothing, with one bulk copy of the
 * input into native memory that was allocated beforehand.
 */
final class OpenBlas {
    static final Set<String> NAMES = Set.of(
            "openblas", "dgesv", "dsgesv", "dgeqp3", "dgelsy", "dgels", "dpotrf", "dposv", "dsposv", "dgbsv", "dtrtrs");

    private OpenBlas() {}

    /** Prints the version and, when {@code OPENBLAS_VERBOSE} is 2, the kernels that the library chose. */
    public static void main(String[] arguments) {
        Loader.load(openblas.class);
        System.out.println("Version: " + openblas.OPENBLAS_VERSION.strip());
    }

    static Contender create(Case c, String name) {
        Loader.load(openblas.class);
        Contender job = c.isComplex()
                ? Complexes.openBlas(c)
                : c.isStructured() && !name.equals("dgesv") ? structured(c, name) : job(c, name);
        return new Contender() {
            @Override
            public void begin() {
                openblas.blas_set_num_threads(c.threads());
            }

            @Override
            public Object run() throws Exception {
                return job.run();
            }
        };
    }

    private static Contender job(Case c, String name) {
        int n = c.n();
        double[] data = Inputs.byColumns(c);
        int size = data.length / c.count();
        DoublePointer a = new DoublePointer(size);
        DoubleBuffer view = a.asBuffer();
        IntPointer pivots = new IntPointer(n);
        double[] sides = Inputs.sides(c);
        DoublePointer b = new DoublePointer(Math.max(sides.length, c.other()));
        DoubleBuffer bView = b.asBuffer();
        int workSize =
                c.isFit() ? 256 * (c.other() + 64) : c.job().equals("inverse") || name.equals("dgeqp3") ? 256 * n : 1;
        DoublePointer work = new DoublePointer(workSize);
        if (name.equals("dgeqp3")) {
            return () -> {
                view.put(0, data);
                return checked(LAPACKE_dgeqp3_work(LAPACK_COL_MAJOR, n, n, a, n, pivots.zero(), b, work, workSize));
            };
        }
        if (c.isFit()) {
            int columns = c.other();
            IntPointer order = new IntPointer(columns);
            IntPointer rank = new IntPointer(1L);
            return () -> {
                view.put(0, data);
                bView.put(0, sides);
                return checked(
                        name.equals("dgels")
                                ? LAPACKE_dgels_work(
                                        LAPACK_COL_MAJOR, (byte) 'N', n, columns, 1, a, n, b, n, work, workSize)
                                : LAPACKE_dgelsy_work(
                                        LAPACK_COL_MAJOR,
                                        n,
                                        columns,
                                        1,
                                        a,
                                        n,
                                        b,
                                        Math.max(n, columns),
                                        order.zero(),
                                        1e-14,
                                        rank,
                                        work,
                                        workSize));
            };
        }
        if (name.equals("dsgesv")) {
            DoublePointer x = new DoublePointer(n);
            DoublePointer residual = new DoublePointer(n);
            FloatPointer floats = new FloatPointer(n * (n + 1L));
            IntPointer steps = new IntPointer(1L);
            return () -> {
                view.put(0, data);
                bView.put(0, sides);
                return checked(
                        LAPACKE_dsgesv_work(LAPACK_COL_MAJOR, n, 1, a, n, pivots, b, n, x, n, residual, floats, steps));
            };
        }
        if (c.job().equals("batch") || name.equals("dgesv")) {
            double[] x = new double[sides.length];
            return Contender.each(c, k -> {
                view.put(0, data, k * size, size);
                bView.put(0, sides, k * n, n);
                checked(LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, 1, a, n, pivots, b, n));
                return bView.get(0, x, k * n, n);
            });
        }
        IntFunction<Object> factor = k -> {
            view.put(0, data, k * size, size);
            return checked(LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, size / n, a, n, pivots));
        };
        if (c.job().equals("solve")) {
            Objects.requireNonNull(factor.apply(0));
            return () -> {
                bView.put(0, sides);
                return checked(LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, (byte) 'N', n, c.other(), a, n, pivots, b, n));
            };
        }
        if (c.job().equals("inverse")) {
            Objects.requireNonNull(factor.apply(0));
            view.get(0, data);
            return () -> {
                view.put(0, data);
                return checked(LAPACKE_dgetri_work(LAPACK_COL_MAJOR, n, a, n, pivots, work, workSize));
            };
        }
        return Contender.each(c, factor);
    }

    /** A band comes packed, as its routine wants it, and a triangle is read where it lies. */
    private static Contender structured(Case c, String name) {
        int n = c.n();
        int reach = Structured.REACH;
        int height = name.equals("dgbsv") ? 3 * reach + 1 : n;
        double[] whole = Inputs.byColumns(c);
        double[] data = name.equals("dgbsv") ? new double[height * n] : whole;
        for (int j = 0; name.equals("dgbsv") && j < n; j++) {
            for (int i = Math.max(0, j - reach); i < Math.min(n, j + reach + 1); i++) {
                data[j * height + 2 * reach + i - j] = whole[j * n + i];
            }
        }
        double[] sides = Inputs.sides(c);
        DoublePointer a = new DoublePointer(data);
        DoublePointer b = new DoublePointer(n);
        DoublePointer x = new DoublePointer(n);
        DoublePointer residual = new DoublePointer(n);
        FloatPointer floats = new FloatPointer(n * (n + 1L));
        IntPointer integers = new IntPointer(n);
        DoubleBuffer view = a.asBuffer();
        DoubleBuffer bView = b.asBuffer();
        byte lower = 'L';
        byte no = 'N';
        return () -> {
            if (!name.equals("dtrtrs")) {
                view.put(0, data);
            }
            bView.put(0, sides);
            return checked(
                    switch (name) {
                        case "dpotrf" -> LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, lower, n, a, n);
                        case "dposv" -> LAPACKE_dposv_work(LAPACK_COL_MAJOR, lower, n, 1, a, n, b, n);
                        case "dsposv" ->
                            LAPACKE_dsposv_work(
                                    LAPACK_COL_MAJOR, lower, n, 1, a, n, b, n, x, n, residual, floats, integers);
                        case "dgbsv" ->
                            LAPACKE_dgbsv_work(LAPACK_COL_MAJOR, n, reach, reach, 1, a, height, integers, b, n);
                        default -> LAPACKE_dtrtrs_work(LAPACK_COL_MAJOR, (byte) 'U', no, no, n, 1, a, n, b, n);
                    });
        };
    }

    /** A positive code only says that the matrix is singular, as a user's may be. */
    static Integer checked(int info) {
        if (info < 0) {
            throw new IllegalStateException("LAPACK returned " + info);
        }
        return info;
    }
}
