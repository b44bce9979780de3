package io.dyad.device.internal;

/** The driver has refused memory, so the job may yet work with less. Users never see it. */
public final class DeviceMemoryException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public DeviceMemoryException(String cause) {
        super(cause);
    }
}
