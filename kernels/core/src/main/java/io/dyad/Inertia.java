package io.dyad;

/**
 * How many eigenvalues of a symmetric matrix have each sign.
 *
 * @param positive how many are above zero
 * @param negative how many are below zero
 * @param zero how many count as zero
 */
public record Inertia(int positive, int negative, int zero) {
    /** The signs that the quadratic form takes. */
    public Definiteness definiteness() {
        if (positive > 0 && negative > 0) {
            return Definiteness.INDEFINITE;
        }
        if (zero == 0) {
            return negative == 0 ? Definiteness.POSITIVE_DEFINITE : Definiteness.NEGATIVE_DEFINITE;
        }
        return positive > 0
                ? Definiteness.POSITIVE_SEMIDEFINITE
                : negative > 0 ? Definiteness.NEGATIVE_SEMIDEFINITE : Definiteness.ZERO;
    }
}
