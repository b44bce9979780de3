package io.dyad.complex.internal;

import java.util.Optional;
import java.util.regex.Pattern;

/** What the embedded matrix's results say of the complex one. */
public final class Verdicts {
    private static final Pattern PLACE = Pattern.compile("(?<=row |column )\\d+");

    private Verdicts() {}

    /** Each singular value comes twice. If only one of a pair is kept, both are taken for zero, and the rank is in doubt. */
    public static int rank(int embedded) {
        return embedded / 2;
    }

    /** With any place that it names counted in complex entries. */
    public static Optional<String> doubt(Optional<String> embedded, int rank) {
        return embedded.map(why ->
                        PLACE.matcher(why).replaceAll(place -> Integer.toString(Integer.parseInt(place.group()) / 2)))
                .or(() -> Optional.of("a singular value lies at the tolerance").filter(why -> rank % 2 == 1));
    }

    /** A bound by the largest part holds for the largest modulus with a factor of √2. */
    public static double byModulus(double error) {
        return Math.sqrt(2) * error;
    }
}
