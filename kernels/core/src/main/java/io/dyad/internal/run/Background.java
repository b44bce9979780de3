package io.dyad.internal.run;

/** A source of primitives that may have a thread of its own, which must end with its engine. */
public interface Background {
    /** Returns once that thread has ended, and starts no other. */
    void stop();
}
