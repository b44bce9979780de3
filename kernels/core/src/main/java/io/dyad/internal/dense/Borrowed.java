package io.dyad.internal.dense;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Lends a {@code Dyad}'s engine and threads to our own modules. Java has no friends across packages, and a public method would be a promise. */
public final class Borrowed {
    private Borrowed() {}

    /** Throws {@link IllegalStateException} if it has been closed. */
    public static Compute from(Object dyad) {
        try {
            return (Compute) MethodHandles.privateLookupIn(dyad.getClass(), MethodHandles.lookup())
                    .findVirtual(dyad.getClass(), "open", MethodType.methodType(Compute.class))
                    .invoke(dyad);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable impossible) {
            throw new LinkageError("a Dyad no longer lends its engine", impossible);
        }
    }
}
