package io.dyad.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ojalgo.OjAlgoUtils;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.store.R064Store;

/** The Java libraries, each on one thread and reusing its own objects. */
final class JavaPeers {
    static final Set<String> NAMES = Set.of("ejml", "svd", "qr", "ojalgo", "split");

    private JavaPeers() {}

    static Contender create(Case c, String name) {
        int n = c.n();
        if (name.equals("split")) {
            Path file = Inputs.file(n, n);
            return () -> {
                try (Stream<String> lines = Files.lines(file)) {
                    return lines.map(line -> Arrays.stream(line.split(",", -1))
                                    .mapToDouble(Double::parseDouble)
                                    .toArray())
                            .toList();
                }
            };
        }
        double[] data = Inputs.matrices(c);
        if (name.equals("qr")) {
            var solver = LinearSolverFactory_DDRM.leastSquares(n, c.other());
            DMatrixRMaj b = DMatrixRMaj.wrap(n, 1, Inputs.sides(c));
            DMatrixRMaj x = new DMatrixRMaj(c.other(), 1);
            return () -> {
                solver.setA(DMatrixRMaj.wrap(n, c.other(), data));
                solver.solve(b, x);
                return x;
            };
        }
        List<DMatrixRMaj> members = IntStream.range(0, c.count())
                .mapToObj(k -> DMatrixRMaj.wrap(n, n, Arrays.copyOfRange(data, k * n * n, (k + 1) * n * n)))
                .toList();
        if (name.equals("svd")) {
            return () -> MatrixFeatures_DDRM.rank(members.get(0));
        }
        if (name.equals("ojalgo")) {
            OjAlgoUtils.limitThreadsTo(1);
            List<R064Store> stores = members.stream()
                    .map(member -> R064Store.wrap(member.data, n))
                    .toList();
            LU<Double> lu = LU.R064.make(stores.get(0));
            return Contender.each(c, k -> lu.decompose(stores.get(k)));
        }
        if (c.job().equals("lu")) {
            var lu = DecompositionFactory_DDRM.lu(n, n);
            return Contender.each(c, k -> lu.decompose(members.get(k)));
        }
        var solver = LinearSolverFactory_DDRM.lu(n);
        double[] sides = Inputs.sides(c);
        DMatrixRMaj b = new DMatrixRMaj(n, 1);
        DMatrixRMaj x = new DMatrixRMaj(n, 1);
        return Contender.each(c, k -> {
            solver.setA(members.get(k));
            for (int at = k * n; at < sides.length; at += members.size() * n) {
                System.arraycopy(sides, at, b.data, 0, n);
                solver.solve(b, x);
            }
            return x;
        });
    }
}
