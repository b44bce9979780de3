package io.dyad.bench;

import static org.bytedeco.openblas.global.openblas.LAPACKE_zgesv_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zgetrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import io.dyad.Dyad;
import io.dyad.complex.ComplexBatch;
import io.dyad.complex.ComplexDyad;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.Map;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.decompose.lu.LUDecompositionAlt_ZDRM;
import org.ejml.dense.row.linsol.lu.LinearSolverLu_ZDRM;

/** Complex factorizations, systems and batches, against OpenBLAS and EJML. */
final class Complexes {
    static final Map<String, String> JOBS = Map.of("zlu", "`lu`", "zsolve", "`solve`", "zbatch", "`solveBatch`");

    private Complexes() {}

    static List<String> contenders(Case c) {
        return c.n() > 1000 ? List.of("dyad", "openblas") : List.of("dyad", "openblas", "ejml");
    }

    /** Each matrix by rows. */
    private static double[] matrices(Case c) {
        return Inputs.random(1, 2 * c.count() * c.n() * c.n());
    }

    private static double[] sides(Case c) {
        return Inputs.random(2, 2 * c.count() * c.n());
    }

    static Contender create(Dyad real, Case c) {
        ComplexDyad dyad = ComplexDyad.of(real);
        ComplexBatch a = ComplexBatch.rowMajor(c.count(), c.n(), c.n(), matrices(c));
        ComplexBatch b = ComplexBatch.rowMajor(c.count(), c.n(), 1, sides(c));
        return switch (c.job()) {
            case "zlu" -> () -> dyad.lu(a.get(0));
            case "zsolve" -> () -> dyad.solve(a.get(0), b.get(0));
            default -> () -> dyad.solveBatch(a, b);
        };
    }

    /** It reads the same doubles by columns, as random matrices allow. */
    static Contender openBlas(Case c) {
        int n = c.n();
        double[] matrices = matrices(c);
        double[] sides = sides(c);
        double[] x = new double[sides.length];
        DoublePointer a = new DoublePointer(2L * n * n);
        DoublePointer b = new DoublePointer(2L * n);
        IntPointer pivots = new IntPointer(n);
        DoubleBuffer view = a.asBuffer();
        DoubleBuffer bView = b.asBuffer();
        boolean solves = !c.job().equals("zlu");
        return Contender.each(c, k -> {
            view.put(0, matrices, 2 * k * n * n, 2 * n * n);
            if (!solves) {
                return OpenBlas.checked(LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, a, n, pivots));
            }
            bView.put(0, sides, 2 * k * n, 2 * n);
            OpenBlas.checked(LAPACKE_zgesv_work(LAPACK_COL_MAJOR, n, 1, a, n, pivots, b, n));
            return bView.get(0, x, 2 * k * n, 2 * n);
        });
    }

    static Contender ejml(Case c) {
        int n = c.n();
        double[] matrices = matrices(c);
        double[] sides = sides(c);
        double[] answers = new double[sides.length];
        ZMatrixRMaj a = new ZMatrixRMaj(n, n);
        ZMatrixRMaj b = new ZMatrixRMaj(n, 1);
        ZMatrixRMaj x = new ZMatrixRMaj(n, 1);
        LinearSolverLu_ZDRM solver = new LinearSolverLu_ZDRM(new LUDecompositionAlt_ZDRM());
        boolean solves = !c.job().equals("zlu");
        return Contender.each(c, k -> {
            System.arraycopy(matrices, 2 * k * n * n, a.data, 0, 2 * n * n);
            if (solver.setA(a) && solves) {
                System.arraycopy(sides, 2 * k * n, b.data, 0, 2 * n);
                solver.solve(b, x);
                System.arraycopy(x.data, 0, answers, 2 * k * n, 2 * n);
            }
            return answers;
        });
    }

    static String table(List<Case> cases, Results results, Results old) {
        return Tables.table(
                List.of("complex", "time for one", "× `zgetrf` or `zgesv`", "on JDK 17", "× EJML"),
                cases.stream()
                        .filter(Case::isComplex)
                        .map(c -> List.of(
                                c.title(),
                                Tables.time(results.time(c, "dyad")),
                                "**" + Tables.ratio(results.speedup(c, "dyad", "openblas")) + "**",
                                Tables.ratio(old.speedup(c, "dyad", "openblas")),
                                Tables.ratio(results.speedup(c, "dyad", "ejml")))));
    }
}
