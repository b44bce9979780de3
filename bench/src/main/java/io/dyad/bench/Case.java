package io.dyad.bench;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A job and its size, written as {@code lu:1024} or {@code solve:1000x500}.
 *
 * @param other the columns of an LU or a fit, the right sides of a solve, or a deficient matrix's rank; {@code n} if none is given
 */
record Case(String job, int n, int other) {
    private static final Pattern FORM = Pattern.compile("([a-z0-9-]+):(\\d{1,9})(?:x(\\d{1,9}))?");

    static Case parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a case, such as lu:1000 or solve:1000x500");
        }
        int n = Integer.parseInt(form.group(2));
        // Scripts may still call the exact determinant by its short name.
        String job = form.group(1).equals("exact") ? "det-int" : form.group(1);
        return new Case(job, n, form.group(3) == null ? n : Integer.parseInt(form.group(3)));
    }

    /** The contenders: first Dyad, then the peer that it is held against, then any others. */
    List<String> contenders() {
        if (ExactJob.describes(this)) {
            return ExactJob.of(this).contenders();
        }
        if (Calls.JOBS.contains(job)) {
            return List.of("dyad", "bare");
        }
        if (isAdapter()) {
            return List.of("dyad", "host");
        }
        if (isStructured()) {
            return Structured.contenders(this);
        }
        if (isCells()) {
            return List.of("dyad", "unchecked", "eigen", "ejml");
        }
        if (isRank()) {
            return Ranks.contenders(this);
        }
        if (isComplex()) {
            return Complexes.contenders(this);
        }
        if (isFit()) {
            // QR without pivoting takes no dependent columns.
            return job.equals("dummies")
                    ? List.of("dyad", "dgelsy", "errors", "weighted")
                    : List.of("dyad", "dgelsy", "errors", "weighted", "dgels", "qr");
        }
        if (isSystem()) {
            return n > 1000 || threads() > 1
                    ? List.of("dyad", "dgesv", "dsgesv", "double")
                    : List.of("dyad", "dgesv", "dsgesv", "double", "ejml");
        }
        return switch (job) {
            case "lu" ->
                n != other || n > 2048
                        ? List.of("dyad", "openblas", "inplace", "peak")
                        : List.of("dyad", "openblas", "inplace", "peak", "scalar", "ejml", "ojalgo");
            case "tile" -> List.of("tile", "peak");
            case "small" -> List.of("inplace", "openblas", "peak");
            case "solve", "inverse" -> List.of("dyad", "openblas", "peak");
            case "batch" -> List.of("dyad", "eigen", "openblas", "ejml");
            case "lu2" -> List.of("dyad", "openblas", "peak", "single");
            case "batch2" -> List.of("dyad", "single", "peak");
            case "read" -> List.of("dyad", "split");
            case "command" -> List.of("default", "scalar", "vector");
            case "gpu" -> List.of("vector", "opencl", "tornado", "copy");
            case "gpukept" -> List.of("vector", "opencl", "tornado");
            default -> throw new IllegalArgumentException("there is no job named " + job);
        };
    }

    /** Whether this is {@code dyad.solve} with one side, on one of the kinds of matrix that {@link Inputs} makes. */
    boolean isSystem() {
        return Set.of("system", "system2", "bycolumns", "units", "graded").contains(job);
    }

    boolean isRank() {
        return Ranks.JOBS.containsKey(job) || job.equals(Ranks.APPROXIMATE);
    }

    boolean isComplex() {
        return Complexes.JOBS.containsKey(job);
    }

    boolean isFit() {
        return Designs.JOBS.containsKey(job);
    }

    boolean isAdapter() {
        return Adapters.JOBS.containsKey(job);
    }

    boolean isStructured() {
        return Structured.JOBS.containsKey(job);
    }

    boolean isOnDevice() {
        return job.startsWith("gpu");
    }

    boolean isCells() {
        return Cells.JOBS.containsKey(job);
    }

    /** How often a batch's factors are solved with. */
    int solves() {
        return job.equals("steps") || job.equals("windows") ? 4 : 1;
    }

    String own() {
        return contenders().get(0);
    }

    /** Whether one call takes seconds, so that fewer turns must do. */
    boolean isSlow(String contender) {
        return contender.equals("svd")
                || contender.equals("dgeqp3")
                || contender.equals("qr")
                || (contender.equals("host")
                        && n >= 1000
                        && Set.of("hipparchus", "commons", "ejmlfit", "hipparchusfit")
                                .contains(job))
                || (job.equals("lu")
                        && n >= 2000
                        && Set.of("scalar", "ejml", "ojalgo").contains(contender));
    }

    /** The matrices of one call. Small cases go through many, so that no branch predictor learns their pivots. */
    int count() {
        return switch (job) {
            case "small" -> Math.max(16, (1 << 15) / (n * n));
            case "lu" -> Math.max(1, (1 << 16) / (n * other));
            case "careful" -> Math.max(1, (1 << 14) / (n * n));
            case "zbatch" -> Math.max(256, (1 << 19) / (n * n));
            case "mixed" -> 256 * (n - 1);
            case "batch", "ranks", "lowranks", "stiff", "cellunits", "equilibria" -> Math.max(256, (1 << 20) / (n * n));
            case "steps", "windows" -> Math.max(256, 8_000_000 / (n * n));
            case "batch2" -> (1 << 23) / (n * n);
            case "gpu", "gpukept" -> Math.max(1, (n <= 64 ? 1 << 23 : 1 << 24) / (n * n));
            default -> isAdapter() ? Math.max(1, (1 << 14) / (n * n)) : 1;
        };
    }

    /** How many doubles its input has. */
    long entries() {
        return job.equals(Ranks.APPROXIMATE) && n > Ranks.MOST_FORMED
                ? 100L * n
                : (isComplex() ? 2L : 1L) * count() * n * other;
    }

    /** The floating-point operations for one matrix, by the usual counts. */
    double flops() {
        if (isFit()) {
            return 2.0 * other * other * (n - other / 3.0);
        }
        double cube = (double) n * n * n;
        return switch (job) {
            case "lu", "lu2", "small" ->
                Math.pow(Math.min(n, other), 2) * (Math.max(n, other) - Math.min(n, other) / 3.0);
            case "tile" -> 2.0 * Tile.ROWS * Tile.COLUMNS * n;
            case "solve" -> 2.0 * n * n * other;
            case "gpukept" -> 2.0 * n * n;
            case "cholesky", "cholesky2" -> cube / 3;
            case "inverse" -> 4 * cube / 3;
            case "batch", "batch2", "gpu" -> 2 * cube / 3 + 2.0 * n * n;
            default -> 2 * cube / 3;
        };
    }

    int threads() {
        return isOnDevice() ? Runtime.getRuntime().availableProcessors() : job.endsWith("2") ? 2 : 1;
    }

    String title() {
        if (ExactJob.describes(this)) {
            return ExactJob.of(this).title();
        }
        if (isRank()) {
            return Ranks.title(this);
        }
        if (isFit()) {
            return n + "×" + other + ", " + Designs.JOBS.get(job);
        }
        return switch (job) {
            case "lu" -> n == other ? "LU, n = " + n : "LU, " + n + "×" + other;
            case "tile" -> "the tile alone, depth " + n;
            case "small" -> "LU in place, n = " + n;
            case "system" -> "n = " + n;
            case "system2" -> "2 threads, n = " + n;
            case "bycolumns" -> "column-major, n = " + n;
            case "units" -> "6 decades of units, n = " + n;
            case "graded" -> "condition near 10⁸, n = " + n;
            case "lu2" -> "LU, 2 threads, n = " + n;
            case "solve", "careful" ->
                (job.equals("solve") ? "solve" : "`dyad.solve`") + ", n = " + n + ", " + other
                        + (other == 1 ? " right side" : " right sides");
            case "zlu", "zsolve", "zbatch" -> Complexes.JOBS.get(job) + ", n = " + n;
            case "inertia" -> "inertia, n = " + n;
            case "singular" -> "`dyad.solve`, n = " + n + " of rank " + other + ", consistent";
            case "rref" -> "`rref`, n = " + n + " of rank " + other;
            case "triangle" -> "rank that a triangle of −1 hides, n = " + n;
            case "kahan" -> "rank that Kahan's matrix hides, n = " + n;
            case "gapless" -> "rank by counting singular values, n = " + n;
            case "ranks" -> "`rankBatch`, n = " + n;
            case "lowranks" -> "`rankBatch`, n = " + n + ", deficient";
            case "mixed" -> "`solveBatch` of lists, n = 2 to " + n;
            case "batch2" -> "batch, 2 threads, n = " + n;
            case "gpu", "gpukept" -> count() + " of n = " + n;
            default ->
                (isStructured() ? Structured.JOBS : isAdapter() ? Adapters.JOBS : Cells.JOBS).getOrDefault(job, job)
                        + ", n = " + n;
        };
    }

    @Override
    public String toString() {
        return job + ":" + n + (other == n ? "" : "x" + other);
    }
}
