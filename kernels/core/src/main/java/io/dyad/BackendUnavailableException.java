package io.dyad;

/** A backend cannot run here, or cannot run this job. The message says what is missing and how to get it. */
public final class BackendUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Takes the message alone. */
    public BackendUnavailableException(String message) {
        super(message);
    }

    /** Takes the message and the failure behind it. */
    public BackendUnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
