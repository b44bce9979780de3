package io.dyad.io.internal.source;

import io.dyad.io.MatrixFormatException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The named things in a file, and the choice of one matrix among them. */
public final class Variables {
    private static final int LISTED = 20;

    private final Origin origin;
    private final @Nullable String wanted;

    /** What each is, by its name. */
    private final Map<String, String> matrices = new LinkedHashMap<>();

    private final Map<String, String> others = new LinkedHashMap<>();

    /** Those of the others that are left out only for being complex. */
    private final Set<String> complex = new HashSet<>();

    private final String kind;

    public Variables(Input input) {
        kind = input.choices.complex() ? "matrix" : "real matrix";
        origin = input.origin;
        wanted = input.choices.variable();
    }

    /** Whether a matrix that comes next is the one to read, as far as can be told before the rest is seen. */
    public boolean wants(String name) {
        return wanted == null ? matrices.isEmpty() : wanted.equals(name);
    }

    public void addMatrix(String name, String size) throws MatrixFormatException {
        if (matrices.put(name, size) != null && (wanted == null || wanted.equals(name))) {
            throw origin.error("the file has two matrices named " + Origin.quote(name));
        }
    }

    /** Takes what it is instead, such as "an object". */
    public void addOther(String name, String what) {
        others.put(name, what);
    }

    /** Takes a complex matrix where only real ones are read. */
    public void addComplex(String name, String what) {
        addOther(name, what);
        complex.add(name);
    }

    /** The name of the matrix that was asked for, or of the only one. */
    public String choose() throws MatrixFormatException {
        if (wanted != null && matrices.containsKey(wanted)) {
            return wanted;
        }
        if (wanted != null && others.containsKey(wanted)) {
            throw origin.error(Origin.quote(wanted) + " is " + others.get(wanted)
                    + (complex.contains(wanted) ? Entries.READ_COMPLEX : ", not a " + kind));
        }
        if (matrices.isEmpty()) {
            throw origin.error("the file has no " + kind + (others.isEmpty() ? "" : ", only " + list(others))
                    + (complex.isEmpty() ? "" : "; it has a complex one" + Entries.READ_COMPLEX));
        }
        String first = matrices.keySet().iterator().next();
        if (wanted != null || matrices.size() > 1) {
            throw origin.error((wanted == null
                            ? "the file has several matrices, "
                            : "the file has no " + Origin.quote(wanted) + ", but ")
                    + list(matrices) + ": pick one with @ after the file's name, as in " + suffix(first));
        }
        if (!others.isEmpty()) {
            origin.note(Origin.quote(first) + " was read, as the only " + kind + " beside " + list(others));
        }
        return first;
    }

    private String suffix(String name) {
        return (origin.name().equals("standard input") ? "-" : origin.name()) + "@" + Origin.shown(name);
    }

    private static String list(Map<String, String> things) {
        return things.entrySet().stream()
                        .limit(LISTED)
                        .map(thing -> Origin.shown(thing.getKey()) + " (" + thing.getValue() + ")")
                        .collect(Collectors.joining(", "))
                + (things.size() > LISTED ? " and " + (things.size() - LISTED) + " more" : "");
    }
}
