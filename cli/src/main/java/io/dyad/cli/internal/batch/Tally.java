package io.dyad.cli.internal.batch;

import io.dyad.cli.internal.output.Terminal;
import java.util.ArrayList;
import java.util.List;

/** Counts the members of one kind, and names the first few on standard error. */
final class Tally {
    private final Grid grid;
    private final String kind;
    private final String advice;
    private final List<String> first = new ArrayList<>();
    private long count;

    Tally(Grid grid, String kind, String advice) {
        this.grid = grid;
        this.kind = kind;
        this.advice = advice;
    }

    void addIf(boolean isOne, long member) {
        if (isOne && count++ < StackOutput.LISTED) {
            first.add(grid.name(member));
        }
    }

    long count() {
        return count;
    }

    void tell(Terminal terminal) {
        if (count > 0) {
            terminal.say(count + " " + kind + ", counted from 1: " + String.join(", ", first)
                    + (count > first.size() ? ", ..." : "") + (advice.isEmpty() ? "" : ". " + advice));
        }
    }
}
