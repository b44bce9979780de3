package io.dyad;

import io.dyad.internal.inertia.InertiaDriver;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A symmetric matrix's form as a signed sum of r squares: xᵀAx = Σ signs[k]·(row k of forms · x)². Immutable. */
public final class QuadraticForm {
    private final String backend;
    private final @Nullable String doubt;
    private final Matrix forms;
    private final int[] signs;

    QuadraticForm(String backend, InertiaDriver found) {
        this.backend = backend;
        doubt = found.doubt();
        forms = new Matrix(found.squares().forms());
        signs = found.squares().signs();
    }

    /** The name of the backend that made this. */
    public String backend() {
        return backend;
    }

    /** The signs of the eigenvalues, and with them the definiteness. */
    public Inertia inertia() {
        int positive = (int) Arrays.stream(signs).filter(sign -> sign > 0).count();
        return new Inertia(positive, signs.length - positive, forms.columns() - signs.length);
    }

    /** Whether the count of zeros is in doubt. */
    public boolean ambiguous() {
        return doubt != null;
    }

    /** Why it is {@link #ambiguous}, in words for people. */
    public Optional<String> doubt() {
        return Optional.ofNullable(doubt);
    }

    /** The linear forms that are squared, one to a row: r×n. */
    public Matrix forms() {
        if (!Double.isFinite(forms.normMax())) {
            throw new ArithmeticException("a linear form overflows the range of a double; rescale the input");
        }
        return forms;
    }

    /** Each square's sign, 1 or −1. */
    public int[] signs() {
        return signs.clone();
    }
}
