package io.dyad.exact;

import io.dyad.exact.internal.integer.Fractions;
import io.dyad.exact.internal.integer.IntegerMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * Takes a rational matrix apart into Jordan chains by guided reduction. The steps are the same for a rational eigenvalue λ
 * and for the roots of a factor p of the minimal polynomial, with p(A) in place of A − λI.
 */
final class JordanChains {
    private static final Field FIELD = Field.RATIONALS;

    private final ExactMatrix a;
    private final int n;
    private final GuidedReduction reduction;

    /** Factors of the minimal polynomial, with their powers in it. */
    private final Map<Polynomial, Integer> factors = new LinkedHashMap<>();

    /** What the rational roots leave of the minimal polynomial. */
    private Polynomial rest;

    JordanChains(ExactMatrix a) {
        a.field().requireRational("the Jordan form");
        this.a = a;
        n = a.rows();
        reduction = new GuidedReduction(a, "the Jordan form");
        rest = reduction.minimalPolynomial();
        for (BigFraction root : RationalRoots.of(rest)) {
            Polynomial linear = RationalRoots.linear(root);
            for (var division = rest.divide(linear);
                    division.remainder().degree() < 0;
                    division = rest.divide(linear)) {
                rest = division.quotient();
                factors.merge(linear, 1, Integer::sum);
            }
        }
    }

    JordanForm rationalForm() {
        if (rest.degree() > 0) {
            throw new IrrationalEigenvalueException(rest);
        }
        AlgebraicJordanForm form = algebraicForm();
        List<JordanForm.Block> blocks = form.blocks().stream()
                .map(block ->
                        new JordanForm.Block(Fractions.negate(block.polynomial().coefficient(0)), block.size()))
                .toList();
        return new JordanForm(blocks, form.form(), form.transform(), Exact.inverse(form.transform()));
    }

    AlgebraicJordanForm algebraicForm() {
        factors.putAll(SquareFree.factors(rest));
        List<Chain> chains = new ArrayList<>();
        ExactMatrix others = ExactMatrix.identity(FIELD, n);
        // The factor of highest degree, whose projector would cost most, takes what the others leave.
        List<Polynomial> rising =
                factors.keySet().stream().sorted(JordanChains::compare).toList();
        for (Polynomial factor : rising) {
            ExactMatrix projector = factor.equals(rising.get(rising.size() - 1)) ? others : reduction.projector(factor);
            others = others.minus(projector);
            chains.addAll(peel(factor, factors.getOrDefault(factor, 0), projector));
        }
        chains.sort(Comparator.comparing(chain -> chain.block.polynomial(), JordanChains::compare));
        List<AlgebraicJordanForm.Block> blocks =
                chains.stream().map(Chain::block).toList();
        return new AlgebraicJordanForm(
                blocks,
                formOf(blocks),
                ExactMatrix.beside(FIELD, n, chains.stream().map(Chain::columns).toList()));
    }

    /** By degree, then by the sum of the roots, and so on down the coefficients. */
    private static int compare(Polynomial first, Polynomial second) {
        int order = Integer.compare(first.degree(), second.degree());
        for (int power = first.degree() - 1; order == 0 && power >= 0; power--) {
            order = second.coefficient(power).subtract(first.coefficient(power)).signum();
        }
        return order;
    }

    /** Steps with a longest right chain against a longest left chain, until nothing of the projector is left. */
    private List<Chain> peel(Polynomial factor, int longest, ExactMatrix projector) {
        List<Chain> chains = new ArrayList<>();
        // Chains of length 1 never apply it.
        ExactMatrix shifted = longest > 1 ? factor.apply(a, ExactMatrix.identity(FIELD, n)) : a;
        ExactMatrix remaining = projector;
        int dimension = IntStream.range(0, n)
                .mapToObj(i -> projector.get(i, i))
                .reduce(BigFraction.ZERO, Fractions::sum)
                .intValue();
        Random random = new Random(0);
        for (int size = longest; size > 0; size--) {
            ExactMatrix power = Exact.power(shifted, size - 1);
            ExactMatrix ends = power.times(remaining);
            for (int misses = 0, at = ends.firstNonZero(); at >= 0; at = ends.firstNonZero()) {
                ExactMatrix right = start(at % n, misses, random);
                Polynomial reached =
                        factor.degree() == 1 ? factor : reduction.annihilator(ends.times(right), factor.degree());
                if (reached.degree() < factor.degree()) {
                    if (reached.apply(a, ends).firstNonZero() < 0) {
                        return peelApart(factor, reached, longest, projector);
                    }
                    misses++;
                    continue;
                }
                var block = new AlgebraicJordanForm.Block(factor, size);
                ExactMatrix y = columns(block, a, shifted, remaining.times(right));
                if (y.columns() == dimension) {
                    chains.add(new Chain(block, y));
                    return chains;
                }
                ExactMatrix left = remaining.transpose().times(start(at / n, misses, random));
                Optional<ExactMatrix> dual = GuidedReduction.dualRows(
                        y,
                        columns(block, a.transpose(), shifted.transpose(), left).transpose());
                misses = dual.isPresent() ? 0 : misses + 1;
                if (dual.isPresent()) {
                    chains.add(new Chain(block, y));
                    dimension -= y.columns();
                    remaining = remaining.minus(y.times(dual.get()));
                    ends = power.times(remaining);
                }
            }
        }
        throw new IllegalStateException("the chains of " + factor + " do not fill its subspace");
    }

    /** Starts again on two parts of a factor, whose roots have shown different block sizes. */
    private List<Chain> peelApart(Polynomial factor, Polynomial part, int longest, ExactMatrix projector) {
        ExactMatrix own = reduction.projector(part);
        List<Chain> chains = peel(part, longest, own);
        chains.addAll(peel(factor.divide(part).quotient(), longest, projector.minus(own)));
        return chains;
    }

    /** A unit vector, which always serves for one root. For several it may miss some, and ever wider mixtures follow. */
    private ExactMatrix start(int place, int misses, Random random) {
        return misses == 0
                ? reduction.unit(place)
                : ExactMatrix.of(FIELD, IntegerMatrix.ofWords(n, 1, (i, only) -> random.nextInt(-misses, misses + 1)));
    }

    /** The vectors Mⁱ·p(M)ᵏ·z, with k falling and, within it, i rising. */
    private ExactMatrix columns(AlgebraicJordanForm.Block block, ExactMatrix m, ExactMatrix shifted, ExactMatrix z) {
        List<ExactMatrix> links = GuidedReduction.chain(shifted, z, block.size());
        Collections.reverse(links);
        return ExactMatrix.beside(
                FIELD,
                n,
                links.stream()
                        .flatMap(link -> GuidedReduction.chain(
                                m, link, block.polynomial().degree())
                                .stream())
                        .toList());
    }

    private ExactMatrix formOf(List<AlgebraicJordanForm.Block> blocks) {
        BigFraction[][] form = new BigFraction[n][n];
        Arrays.stream(form).forEach(row -> Arrays.fill(row, BigFraction.ZERO));
        int top = 0;
        for (AlgebraicJordanForm.Block block : blocks) {
            int degree = block.polynomial().degree();
            for (int link = 0; link < block.size(); link++, top += degree) {
                int last = top + degree - 1;
                for (int i = 0; i < degree; i++) {
                    form[top + i][last] = Fractions.negate(block.polynomial().coefficient(i));
                    if (i > 0) {
                        form[top + i][top + i - 1] = BigFraction.ONE;
                    }
                }
                if (link > 0) {
                    form[top - degree][last] = BigFraction.ONE;
                }
            }
        }
        return ExactMatrix.of(FIELD, n, n, (i, j) -> form[i][j]);
    }

    private record Chain(AlgebraicJordanForm.Block block, ExactMatrix columns) {}
}
