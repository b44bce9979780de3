package io.dyad.bench;

import io.dyad.exact.Exact;
import io.dyad.exact.ExactMatrix;
import io.dyad.exact.Field;
import io.dyad.exact.internal.integer.IntegerMatrix;
import io.dyad.exact.internal.integer.IntegerProduct;
import io.dyad.exact.internal.integer.Strassen;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;

/** A case of exact arithmetic, written as a task and a kind of entries, such as {@code det-int:200}. */
record ExactJob(String task, String entries, int n) {
    private static final Map<String, String> TASKS = Map.of(
            "det", "determinant",
            "solve", "solve, 1 right side",
            "rank", "rank factorization",
            "inverse", "inverse",
            "null", "null space at half rank",
            "product", "product",
            "strassen", "product");

    private static final Map<String, String> ENTRIES = Map.of(
            "int", "−99 to 99",
            "mod", "modulo 1,000,003",
            "word", "modulo 2⁶¹ − 1",
            "long", "100 digits",
            "huge", "2500 digits",
            "frac", "two-digit fractions");

    static boolean describes(Case c) {
        return c.job().contains("-");
    }

    static ExactJob of(Case c) {
        String[] parts = c.job().split("-", 2);
        if (!TASKS.containsKey(parts[0]) || !ENTRIES.containsKey(parts[1])) {
            throw new IllegalArgumentException("there is no job named " + c.job());
        }
        return new ExactJob(parts[0], parts[1], c.n());
    }

    /** Dyad and each of FLINT's routines for the task, or for Strassen's product one level of it and none. */
    List<String> contenders() {
        if (task.equals("strassen")) {
            return List.of("level", "ordinary");
        }
        String type = !field().equals(Field.RATIONALS) ? "nmod" : entries.equals("frac") ? "fmpq" : "fmpz";
        return switch (type + " " + task) {
            case "fmpz det", "fmpq det", "nmod det", "nmod solve", "nmod rank" ->
                List.of("dyad", type + "_mat_" + task);
            case "fmpz solve" -> List.of("dyad", "fmpq_mat_solve_fmpz_mat_dixon", "fmpz_mat_solve");
            case "fmpq solve" -> List.of("dyad", "fmpq_mat_solve_dixon", "fmpq_mat_solve");
            case "fmpz rank" -> List.of("dyad", "fmpz_mat_rref", "fmpz_mat_rank");
            case "fmpz inverse" -> List.of("dyad", "fmpz_mat_inv");
            case "fmpz null" -> List.of("dyad", "fmpz_mat_nullspace");
            case "fmpz product" -> List.of("dyad", "fmpz_mat_mul");
            default -> List.of("dyad");
        };
    }

    Contender create(String name) {
        if (Flint.isRoutine(name)) {
            return Flint.create(this, name);
        }
        ExactMatrix a = matrix();
        ExactMatrix b = sides();
        if (name.equals("dyad")) {
            return () -> run(a, b);
        }
        IntegerMatrix left = integers(a);
        IntegerMatrix right = integers(b);
        return () -> name.equals("level")
                ? Strassen.oneLevel(left, right, IntegerProduct::of)
                : IntegerProduct.of(left, right);
    }

    private IntegerMatrix integers(ExactMatrix a) {
        return entries.equals("int")
                ? IntegerMatrix.ofWords(
                        n, n, (i, j) -> a.get(i, j).getNumerator().longValueExact())
                : IntegerMatrix.of(n, n, (i, j) -> a.get(i, j).getNumerator());
    }

    /** Does the whole task, and returns the number that FLINT's answer is compared by. */
    Number run(ExactMatrix a, ExactMatrix b) {
        return switch (task) {
            case "det" -> Exact.determinant(a);
            case "solve" -> Exact.solve(a, b).x().get(0, 0);
            case "rank" -> Exact.rankFactorization(a).rank();
            case "inverse" -> Exact.inverse(a).get(0, 0);
            case "null" -> Exact.rankFactorization(a).nullSpace().columns();
            default -> a.times(b).get(0, 0);
        };
    }

    ExactMatrix matrix() {
        return task.equals("null") ? random(1, n, n / 2).times(random(2, n / 2, n)) : random(1, n, n);
    }

    /** The right side or factor. FLINT's result has its shape, in the tasks that have no use for it too. */
    ExactMatrix sides() {
        return random(3, n, task.equals("solve") || task.equals("det") ? 1 : n);
    }

    private Field field() {
        return switch (entries) {
            case "mod" -> Field.modulo(BigInteger.valueOf(1_000_003));
            case "word" -> Field.modulo(BigInteger.valueOf((1L << 61) - 1));
            default -> Field.RATIONALS;
        };
    }

    private ExactMatrix random(int seed, int rows, int columns) {
        Random random = new Random(seed);
        if (entries.equals("long") || entries.equals("huge")) {
            int bits = entries.equals("long") ? 332 : 8304;
            return ExactMatrix.of(
                    field(),
                    rows,
                    columns,
                    (i, j) ->
                            BigFraction.of(new BigInteger(bits + 1, random).subtract(BigInteger.ONE.shiftLeft(bits))));
        }
        return entries.equals("frac")
                ? ExactMatrix.of(
                        field(),
                        rows,
                        columns,
                        (i, j) -> BigFraction.of(random.nextInt(-99, 100), random.nextInt(1, 100)))
                : ExactMatrix.of(
                        field(),
                        Stream.generate(() -> random.longs(columns, -99, 100).toArray())
                                .limit(rows)
                                .toArray(long[][]::new));
    }

    String title() {
        return TASKS.get(task) + ", n = " + n + ", " + ENTRIES.get(entries);
    }
}
