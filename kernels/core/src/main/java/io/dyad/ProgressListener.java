package io.dyad;

/** Follows long work. It is called from the working threads, one call at a time for a job, and should return soon. */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Reports on a job. One call to the library may run several jobs, and the smallest report nothing. An exception
     * thrown here ends the job and reaches its caller.
     *
     * @param job a word for people, such as "factor", "reduce" or "batch"
     * @param fraction how much of it is done; it rises, and ends at exactly 1
     */
    void onProgress(String job, double fraction);
}
