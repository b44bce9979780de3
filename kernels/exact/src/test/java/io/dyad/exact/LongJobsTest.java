package io.dyad.exact;

import static io.dyad.exact.Seeded.Q;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.dyad.Matrix;
import io.dyad.ProgressListener;
import java.math.BigInteger;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.numbers.core.NativeOperators;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Progress, interrupts, laziness, and a class path with no backend. */
class LongJobsTest {
    private static ExactMatrix integers(Field field, int m, int n) {
        Random random = new Random(1);
        return ExactMatrix.of(
                field,
                Stream.generate(() -> random.longs(n, -99, 100).toArray())
                        .limit(m)
                        .toArray(long[][]::new));
    }

    static Stream<Named<Supplier<Object>>> jobs() {
        ExactMatrix a = integers(Q, 200, 200);
        ExactMatrix longer = a.times(BigFraction.of(BigInteger.TEN.pow(60)));
        return Stream.of(
                Named.of("determinant", () -> Exact.determinant(a)),
                Named.of("inverse", () -> Exact.inverse(a)),
                Named.of("lu", () -> Exact.lu(a)),
                Named.of("leading minors", () -> Exact.leadingMinors(a)),
                Named.of("product", () -> longer.times(longer)),
                Named.of("Jordan form", () -> Exact.algebraicJordanForm(a)),
                Named.of("small modulus", () -> Exact.lu(integers(Field.modulo(BigInteger.valueOf(101)), 500, 500))),
                Named.of(
                        "huge modulus",
                        () -> Exact.lu(
                                integers(Field.modulo(BigInteger.TWO.pow(127).subtract(BigInteger.ONE)), 200, 200))));
    }

    @ParameterizedTest
    @MethodSource("jobs")
    void anInterruptStopsAJobBeforeItsNextReport(Supplier<Object> job) {
        List<Double> reports = new ArrayList<>();
        ProgressListener interrupter = (name, fraction) -> {
            reports.add(fraction);
            Thread.currentThread().interrupt();
        };
        Throwable thrown = catchThrowable(() -> Exact.withProgress(interrupter, job));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(thrown).isInstanceOf(CancellationException.class);
        assertThat(reports).singleElement().matches(fraction -> fraction < 1);
    }

    @Test
    void eachJobsProgressRisesToOneAndStopsWithTheWork() {
        ExactMatrix a = integers(Q, 200, 200);
        Map<String, List<Double>> reports = new LinkedHashMap<>();
        Exact.withProgress(
                (job, fraction) ->
                        reports.computeIfAbsent(job, key -> new ArrayList<>()).add(fraction),
                () -> Exact.determinant(a));
        Exact.determinant(a);
        assertThat(reports)
                .containsKey("lift")
                .allSatisfy((job, fractions) ->
                        assertThat(fractions).isSorted().doesNotHaveDuplicates().endsWith(1.0));
        List<Double> lifting = reports.get("lift");
        assertThat(lifting.get(lifting.size() - 2)).isGreaterThan(0.8);
    }

    @Test
    void aFullRankAndItsPivotsLiftNothing() {
        ExactMatrix a = integers(Q, 150, 152);
        List<String> jobs = new ArrayList<>();
        ProgressListener listener = (job, fraction) -> jobs.add(job);
        ExactRankFactorization f = Exact.withProgress(listener, () -> Exact.rankFactorization(a));
        assertThat(Exact.withProgress(listener, f::left).columns()).isEqualTo(150);
        assertThat(jobs).isEmpty();
        assertThat(a.times(Exact.withProgress(listener, f::nullSpace)).firstNonZero())
                .isNegative();
        assertThat(jobs).contains("lift");
    }

    @Test
    void theReferenceLoopsServeWhereThereIsNoBackend() throws Exception {
        URL[] jars = Stream.of(Exact.class, Matrix.class, BigFraction.class, NativeOperators.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        Random random = new Random(2);
        long[][] entries = Stream.generate(() -> random.longs(40, -99, 100).toArray())
                .limit(40)
                .toArray(long[][]::new);
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader bare = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader())) {
            Thread.currentThread().setContextClassLoader(bare);
            Class<?> field = bare.loadClass(Field.class.getName());
            Class<?> matrix = bare.loadClass(ExactMatrix.class.getName());
            Object a = matrix.getMethod("of", field, long[][].class)
                    .invoke(null, field.getField("RATIONALS").get(null), entries);
            assertThat(bare.loadClass(Exact.class.getName())
                            .getMethod("determinant", matrix)
                            .invoke(null, a))
                    .hasToString(Elimination.echelon(ExactMatrix.of(Q, entries), 40)
                            .determinant()
                            .toString());
        } finally {
            Thread.currentThread().setContextClassLoader(context);
        }
    }
}
