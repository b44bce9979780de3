package io.dyad.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;

/** The arguments of {@code bench/run}, whose first lines list them. */
public final class Main {
    private static final int BAD_USAGE = 2;

    private Main() {}

    public static void main(String[] arguments) throws RunnerException {
        try {
            run(new ArrayList<>(List.of(arguments)));
        } catch (IllegalArgumentException | IOException | CommandLineOptionException e) {
            System.err.println("bench: " + e.getMessage() + "\nRun 'bench/run --help' for usage.");
            System.exit(BAD_USAGE);
        }
    }

    private static void run(List<String> words) throws RunnerException, IOException, CommandLineOptionException {
        boolean publish = words.remove("--publish");
        String bits = take(words, "--bits");
        String out = take(words, "--out");
        Jvm jvm = bits.isEmpty() ? Jvm.at(Jvm.WIDEST) : Jvm.parse(bits);
        Export export = new Export(out.isEmpty() ? Path.of("bench/target/results.json") : fromCaller(out));
        Suites suites = new Suites(export, publish);
        String first = words.isEmpty() ? "" : words.get(0);
        List<String> rest = words.stream().skip(1).toList();
        boolean named = bits.isEmpty() && Suites.NAMES.contains(first);
        if (publish && !named) {
            throw new IllegalArgumentException("--publish takes a whole suite, at the processor's own width");
        }
        if (named) {
            suites.run(first, rest);
        } else if (first.equals("profile")) {
            Suites.profile(jvm, rest);
            return;
        } else if (first.equals("matrix")) {
            if (rest.size() != 1) {
                throw new IllegalArgumentException("matrix takes one file");
            }
            suites.ownMatrix(jvm, fromCaller(rest.get(0)));
        } else {
            suites.chosen(jvm, words);
        }
        export.write();
    }

    /** Takes an option and its value out of the words; empty if it is not there. */
    private static String take(List<String> words, String option) {
        int at = words.indexOf(option);
        if (at < 0) {
            return "";
        }
        if (at + 1 == words.size()) {
            throw new IllegalArgumentException(option + " needs a value");
        }
        words.remove(at);
        return words.remove(at);
    }

    /** The script has moved to the project's root. */
    private static Path fromCaller(String file) {
        return Path.of(System.getProperty("bench.caller", "")).resolve(file);
    }
}
