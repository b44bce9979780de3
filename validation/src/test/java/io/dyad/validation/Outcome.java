package io.dyad.validation;

/** What became of a problem whose answer is known. */
enum Outcome {
    RIGHT,
    /** Called ambiguous, whatever the answer. */
    FLAGGED,
    /** A sound problem got no answer. */
    REFUSED,
    /** Another answer, and no flag. */
    WRONG;

    static Outcome of(boolean ambiguous, boolean refused, boolean right) {
        return ambiguous ? FLAGGED : refused ? REFUSED : right ? RIGHT : WRONG;
    }
}
