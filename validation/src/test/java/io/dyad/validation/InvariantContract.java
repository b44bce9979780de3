package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.dyad.BatchSolution;
import io.dyad.LeastSquares;
import io.dyad.Matrix;
import io.dyad.QuadraticForm;
import io.dyad.Solution;
import io.dyad.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What must hold on every family of hard problems, and needs no known answer. */
interface InvariantContract extends OnBackend {
    interface Check {
        void accept(String what, Matrix a, Matrix b);
    }

    private void forSomeOfEach(Check check) {
        Random random = new Random(140);
        for (int draw = 0; draw < Math.max(4, cases(24)); draw++) {
            Units units = new Units(random, FamilyContract.DECADES * (draw % 2));
            for (SystemFamily family : SystemFamily.values()) {
                KnownSystem.InUnits system = family.draw(units, draw % 4 >= 2);
                check.accept(family + ", draw " + draw, system.matrix, system.side);
            }
            for (FormFamily family : FormFamily.values()) {
                Matrix a = family.draw(random, draw % 4 >= 2).a();
                double[] scales = units.draw(a.rows());
                check.accept(
                        family + ", draw " + draw,
                        Units.scaled(scales, a.plus(a.transpose()), scales),
                        Matrices.random(random, a.rows(), 1));
            }
            for (FitFamily family : FitFamily.values()) {
                Matrix a = family.matrix(random);
                check.accept(family + ", draw " + draw, a, FitFamily.sides(random, a));
            }
        }
    }

    @Test
    default void aFitReportsTheResidualOfItsOwnX() {
        forSomeOfEach((what, a, b) -> Oracle.assertResiduals(what, a, b, dyad().leastSquares(a, b)));
    }

    @Test
    default void noVerdictChangesUnderAPowerOfTwo() {
        Random random = new Random(141);
        forSomeOfEach((what, a, b) -> {
            int power = random.nextInt(601) - 300;
            assertThat(verdicts(Matrices.scaled(a, power), Matrices.scaled(b, power)))
                    .as("%s, times 2^%d", what, power)
                    .isEqualTo(verdicts(a, b));
        });
    }

    private List<Object> verdicts(Matrix a, Matrix b) {
        Solution solved = dyad().solve(a, b);
        LeastSquares fit = dyad().leastSquares(a, b);
        List<Object> verdicts = new ArrayList<>(
                List.of(solved.rank(), solved.solutions(), solved.ambiguous(), fit.rank(), fit.ambiguous()));
        if (a.rows() == a.columns()) {
            BatchSolution batch = dyad().solveBatch(List.of(a), List.of(b));
            verdicts.addAll(
                    List.of(batch.status(0), batch.ambiguous(0), dyad().lu(a).isSingular()));
        }
        if (a.equals(a.transpose())) {
            QuadraticForm form = dyad().quadraticForm(a);
            verdicts.addAll(List.of(form.inertia(), form.ambiguous()));
        }
        return verdicts;
    }

    /** A batch's first look does not refine, so it may lose what the condition as given costs. */
    @Test
    default void solveBatchAndFitAgreeOnASquareSystem() {
        forSomeOfEach((what, a, b) -> {
            Solution solved = dyad().solve(a, b);
            if (a.rows() != a.columns() || solved.ambiguous()) {
                return;
            }
            LeastSquares fit = dyad().leastSquares(a, b);
            BatchSolution batch = dyad().solveBatch(List.of(a), List.of(b));
            boolean regular = solved.rank() == a.rows();
            assertThat(fit.rank()).as(what).isEqualTo(solved.rank());
            assertThat(batch.status(0)).as(what).isEqualTo(regular ? Status.OK : Status.SINGULAR);
            if (regular) {
                assertThat(fit.x()).as(what).isEqualTo(solved.x());
                Oracle.assertClose(batch.solution(0), solved.x(), 1e-6);
            }
        });
    }
}
