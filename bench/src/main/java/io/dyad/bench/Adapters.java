package io.dyad.bench;

import io.dyad.Dyad;
import io.dyad.Matrix;
import io.dyad.commonsmath.DyadCommonsMath;
import io.dyad.ejml.DyadEjml;
import io.dyad.hipparchus.DyadHipparchus;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposer;
import org.hipparchus.linear.MatrixDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposer;

/** Each adapter and the solver that it replaces, in the same code: from the host's matrix to its solution for one side. */
final class Adapters {
    static final Map<String, String> JOBS = Map.of(
            "ejml", "EJML's solver",
            "ejmllu", "EJML's LU alone",
            "ejmlfit", "EJML's least squares, 2n rows",
            "hipparchus", "Hipparchus",
            "hipparchusfit", "Hipparchus's QR, 2n rows",
            "commons", "Commons Math",
            "times", "`Matrix.times`, for `dyad.multiply`");

    private Adapters() {}

    static Contender create(Dyad dyad, Case c, boolean host) {
        int n = c.n();
        int rows = c.job().endsWith("fit") ? 2 * n : n;
        double[] side = Inputs.random(2, rows);
        Function<Matrix, Supplier<Object>> prepare = switch (c.job()) {
            case "times" -> a -> () -> host ? dyad.multiply(a, a) : a.times(a);
            case "commons" -> commons(dyad, host, side);
            case "hipparchus" -> hipparchus(host ? new LUDecomposer(1e-11) : DyadHipparchus.decomposer(dyad), side);
            case "hipparchusfit" -> hipparchus(host ? new QRDecomposer(1e-11) : DyadHipparchus.decomposer(dyad), side);
            case "ejmllu" -> ejmlLu(dyad, host, n);
            default -> ejml(dyad, host, n, side);
        };
        List<Supplier<Object>> calls = IntStream.range(0, c.count())
                .mapToObj(k -> prepare.apply(Matrix.rowMajor(rows, n, Inputs.random(3 + k, rows * n))))
                .toList();
        return Contender.each(c, k -> calls.get(k).get());
    }

    private static Function<Matrix, Supplier<Object>> ejml(Dyad dyad, boolean host, int n, double[] side) {
        var solver = host ? LinearSolverFactory_DDRM.general(side.length, n) : DyadEjml.linearSolver(dyad);
        DMatrixRMaj b = DMatrixRMaj.wrap(side.length, 1, side);
        DMatrixRMaj x = new DMatrixRMaj(n, 1);
        return given -> {
            DMatrixRMaj a = new DMatrixRMaj(given.toArray());
            return () -> {
                solver.setA(a);
                solver.solve(b, x);
                return x;
            };
        };
    }

    private static Function<Matrix, Supplier<Object>> ejmlLu(Dyad dyad, boolean host, int n) {
        var lu = host ? DecompositionFactory_DDRM.lu(n, n) : DyadEjml.lu(dyad);
        return given -> {
            DMatrixRMaj a = new DMatrixRMaj(given.toArray());
            return () -> lu.decompose(a);
        };
    }

    private static Function<Matrix, Supplier<Object>> hipparchus(MatrixDecomposer decomposer, double[] side) {
        var b = new ArrayRealVector(side);
        return given -> {
            var a = MatrixUtils.createRealMatrix(given.toArray());
            return () -> decomposer.decompose(a).solve(b);
        };
    }

    private static Function<Matrix, Supplier<Object>> commons(Dyad dyad, boolean host, double[] side) {
        var b = new org.apache.commons.math3.linear.ArrayRealVector(side);
        return given -> {
            var a = org.apache.commons.math3.linear.MatrixUtils.createRealMatrix(given.toArray());
            return host
                    ? () -> new org.apache.commons.math3.linear.LUDecomposition(a)
                            .getSolver()
                            .solve(b)
                    : () -> DyadCommonsMath.solver(dyad, a).solve(b);
        };
    }
}
