package io.dyad.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** Hard but realistic problems with known answers: right, or flagged, and seldom flagged. */
interface FamilyContract extends OnBackend {
    /** The span of the random units of equations, and again of unknowns. */
    double DECADES = 12;

    private Map<String, BiFunction<Units, Boolean, Outcome>> families() {
        Map<String, BiFunction<Units, Boolean, Outcome>> families = new LinkedHashMap<>();
        for (SystemFamily family : SystemFamily.values()) {
            families.put(
                    "solve: " + family,
                    (units, control) -> family.draw(units, control).solvedBy(dyad()));
        }
        for (SystemFamily family : SystemFamily.values()) {
            if (family != SystemFamily.MARKOV_CHAIN && family != SystemFamily.LEVELLING) {
                families.put(
                        "batch: " + family,
                        (units, control) -> family.draw(units, control).solvedInABatchBy(dyad()));
            }
        }
        for (FormFamily family : FormFamily.values()) {
            families.put("inertia: " + family, (units, control) -> family.tryOn(dyad(), units, control));
        }
        for (StreamFamily family : StreamFamily.values()) {
            families.put("stream: " + family, (units, control) -> family.tryOn(dyad(), units, control));
        }
        return families;
    }

    /** A quarter of a family's draws are plain, a quarter in random units, and the rest their controls. */
    @Test
    default void noneIsWrongInSilenceAndFewAreRefusedOrFlagged() {
        List<Outcome> all = new ArrayList<>();
        List<String> wrong = new ArrayList<>();
        StringBuilder table = new StringBuilder("right, flagged, refused and wrong on " + dyad().backend() + ":\n");
        families().forEach((name, family) -> {
            List<Outcome> outcomes = new ArrayList<>();
            Random seeds = new Random(name.hashCode());
            for (int draw = 0; draw < cases(200); draw++) {
                Outcome outcome =
                        family.apply(new Units(new Random(seeds.nextLong()), DECADES * (draw % 2)), draw % 4 >= 2);
                outcomes.add(outcome);
                if (outcome == Outcome.WRONG) {
                    wrong.add(name + ", draw " + draw);
                }
            }
            table.append(row(name, outcomes));
            all.addAll(outcomes);
        });
        System.out.print(table + row("all", all));
        assertThat(wrong).isEmpty();
        // The controls are half of the draws, and few of them can be refused.
        assertThat(Collections.frequency(all, Outcome.REFUSED)).isLessThanOrEqualTo(all.size() / 2 / 500);
        assertThat(Collections.frequency(all, Outcome.FLAGGED)).isLessThan(all.size() / 20);
    }

    private static String row(String name, List<Outcome> outcomes) {
        StringBuilder row =
                new StringBuilder("| " + name.toLowerCase(Locale.ROOT).replace('_', ' '));
        for (Outcome outcome : Outcome.values()) {
            row.append(" | ").append(Collections.frequency(outcomes, outcome));
        }
        return row + " |\n";
    }
}
