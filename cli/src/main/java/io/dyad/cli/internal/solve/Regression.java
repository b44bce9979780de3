package io.dyad.cli.internal.solve;

import io.dyad.cli.internal.output.Plain;
import io.dyad.io.TableColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that make a fit of a table's columns. What is read has the regressors first, then the response, and then any weights. */
final class Regression {
    @Option(
            names = "--response",
            paramLabel = "NAME",
            description = "Fit this column of the table A, by its name or its number from 1.")
    @Nullable
    String response;

    @Option(
            names = "--columns",
            paramLabel = "A,B",
            description = "The columns to fit it by. Default: every other numeric one.")
    List<String> columns = new ArrayList<>();

    @Option(names = "--intercept", description = "Add a column of ones.")
    boolean intercept;

    @Option(
            names = "--weights",
            paramLabel = "NAME",
            description = "The column that weighs each row's squared residual; 0 drops the row.")
    @Nullable
    String weights;

    /** Those of the coefficients, once the columns have been chosen. */
    final List<String> names = new ArrayList<>();

    private @Nullable TableColumns table;

    void check() {
        if (response == null && (intercept || weights != null || !columns.isEmpty())) {
            throw new IllegalArgumentException(
                    "--columns, --intercept and --weights need --response, the column to fit");
        }
    }

    int[] choose(TableColumns given, Consumer<String> notes) {
        table = given;
        List<String> all = given.names();
        int fitted = find(all, Objects.requireNonNull(response));
        int weighing = weights == null ? -1 : find(all, weights);
        int[] others = IntStream.range(0, all.size())
                .filter(j -> j != fitted && j != weighing)
                .toArray();
        int[] regressors = columns.isEmpty()
                ? Arrays.stream(others).filter(given::isNumeric).toArray()
                // A name may have a comma in it.
                : columns.stream()
                        .flatMap(list -> all.contains(list) ? Stream.of(list) : Stream.of(list.split(",", -1)))
                        .mapToInt(name -> find(all, name))
                        .toArray();
        if (Arrays.stream(regressors).anyMatch(j -> j == fitted)) {
            throw new IllegalArgumentException(
                    "'" + Plain.shown(all.get(fitted)) + "' is the response, so it cannot be among --columns too");
        }
        if (columns.isEmpty() && regressors.length < others.length) {
            notes.accept("left out, as text or labels: "
                    + Plain.names(Arrays.stream(others)
                            .filter(j -> !given.isNumeric(j))
                            .mapToObj(all::get)
                            .toList()));
        }
        if (regressors.length == 0 && !intercept) {
            throw new IllegalArgumentException("there is no other numeric column to fit '"
                    + Plain.shown(all.get(fitted)) + "' by; --intercept alone fits its mean");
        }
        if (intercept) {
            names.add("intercept");
        }
        Arrays.stream(regressors).mapToObj(all::get).forEach(names::add);
        return IntStream.concat(
                        Arrays.stream(regressors), weighing < 0 ? IntStream.of(fitted) : IntStream.of(fitted, weighing))
                .toArray();
    }

    /** A name goes before a number, so that a column headed 2020 can be had. */
    private static int find(List<String> all, String given) {
        String name = given.strip();
        boolean spelt = all.contains(name);
        int[] found = IntStream.range(0, all.size())
                .filter(j -> spelt ? all.get(j).equals(name) : all.get(j).equalsIgnoreCase(name))
                .toArray();
        if (found.length > 1) {
            throw new IllegalArgumentException(
                    "columns " + Plain.indexes("", found) + " are all named '" + name + "': give the number of one");
        }
        if (found.length == 1) {
            return found[0];
        }
        if (name.matches("\\d{1,9}") && Integer.parseInt(name) >= 1 && Integer.parseInt(name) <= all.size()) {
            return Integer.parseInt(name) - 1;
        }
        throw new IllegalArgumentException("there is no column '" + name + "'; choose among " + Plain.names(all)
                + ", or give a number from 1 to " + all.size());
    }

    /** The place of the response in what was read, which is also the number of regressors. */
    int responsePlace() {
        return names.size() - (intercept ? 1 : 0);
    }

    IllegalArgumentException negativeWeight(int row, Number weight) {
        long line = Objects.requireNonNull(table).line(row);
        return new IllegalArgumentException("the weight " + (line > 0 ? "on line " + line : "of row " + (row + 1))
                + " is " + Plain.number(weight) + ": weights must not be negative");
    }
}
