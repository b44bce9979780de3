package io.dyad.exact;

import java.util.List;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * A·transform = transform·form.
 *
 * @param blocks along the diagonal: eigenvalues rising, and for each the largest block first
 * @param form the blocks, with ones above the diagonal
 * @param transform the chains as columns, each starting with its eigenvector
 * @param inverseTransform the inverse of the transform
 */
public record JordanForm(List<Block> blocks, ExactMatrix form, ExactMatrix transform, ExactMatrix inverseTransform) {
    /** Copies the list. */
    public JordanForm {
        blocks = List.copyOf(blocks);
    }

    /**
     * One Jordan block.
     *
     * @param eigenvalue its diagonal
     * @param size its order
     */
    public record Block(BigFraction eigenvalue, int size) {}
}
