package io.dyad.exact;

import java.util.List;

/**
 * A·transform = transform·form, all in rational numbers, whatever A's eigenvalues are.
 *
 * @param blocks along the diagonal: those of the rational eigenvalues as in {@link JordanForm}, then the others by rising
 *     degree, and for each polynomial the largest first
 * @param form the blocks
 * @param transform a regular matrix, whose columns are the blocks' chains
 */
public record AlgebraicJordanForm(List<Block> blocks, ExactMatrix form, ExactMatrix transform) {
    /** Copies the list. */
    public AlgebraicJordanForm {
        blocks = List.copyOf(blocks);
    }

    /**
     * Stands for one Jordan block of the given size at each root of a polynomial. It has {@code size} companion matrices
     * down its diagonal: ones under their own diagonal, and the negated coefficients in their last column. A one in the
     * top right corner of the square above each links it to the one before.
     *
     * @param polynomial monic, with no repeated root. It has degree 1 or no rational root, and is split only as far as
     *     its roots differ in their block sizes
     * @param size the polynomial's power
     */
    public record Block(Polynomial polynomial, int size) {}
}
