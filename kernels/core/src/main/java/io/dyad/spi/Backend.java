package io.dyad.spi;

import io.dyad.BackendUnavailableException;
import java.util.List;

/**
 * A way to run elimination, found by {@link java.util.ServiceLoader}. Creating one must be cheap and load no native
 * code, since every backend on the path is instantiated when one is looked for.
 */
public interface Backend {
    /** The name that users select it by. */
    String name();

    /** Ranks this backend for {@code Dyad.create()}: the highest that can run wins; a negative one never does. */
    int priority();

    /**
     * Describes the devices that it can run on, one line each, in the order of their indexes.
     *
     * @throws BackendUnavailableException if it cannot run, saying what is missing and how to get it
     */
    List<String> devices();

    /**
     * Starts an engine, which does this backend's jobs.
     *
     * @throws BackendUnavailableException if it cannot run, saying what is missing and how to get it
     */
    Engine open(Settings settings);
}
