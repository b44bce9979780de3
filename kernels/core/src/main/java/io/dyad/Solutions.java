package io.dyad;

/** How many solutions a system has. */
public enum Solutions {
    /** Exactly one. */
    ONE,
    /** A particular one, plus any combination of the null space. */
    MANY,
    /** None: the equations contradict one another. */
    NONE
}
