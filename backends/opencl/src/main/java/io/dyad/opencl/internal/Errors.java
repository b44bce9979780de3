package io.dyad.opencl.internal;

import io.dyad.BackendUnavailableException;
import io.dyad.device.internal.DeviceMemoryException;
import io.dyad.device.internal.Kernel;
import org.lwjgl.opencl.CL10;

/** Turns the driver's error codes into exceptions. */
final class Errors {
    private Errors() {}

    static void check(int code, String doing) {
        if (code != CL10.CL_SUCCESS) {
            throw new BackendUnavailableException(describe(code, doing)
                    + (isShortage(code)
                            ? ": the device is short of memory or has been reset; close what else uses it, and try again"
                            : ": update the driver, or choose another device or backend"));
        }
    }

    /** For a command that uses a buffer, which the driver may have moved out and have no room for now. */
    static void checkUse(int code, String doing) {
        if (code == CL10.CL_MEM_OBJECT_ALLOCATION_FAILURE) {
            throw new DeviceMemoryException(describe(code, doing));
        }
        check(code, doing);
    }

    /** Passes on a launch's code, unless the driver has refused the kernel itself, which less memory would not mend. */
    static int unlessRefused(Kernel kernel, int code) {
        if (code == CL10.CL_OUT_OF_RESOURCES
                || code == CL10.CL_INVALID_WORK_GROUP_SIZE
                || code == CL10.CL_INVALID_WORK_ITEM_SIZE) {
            throw new BackendUnavailableException(describe(code, "launching " + kernel.function)
                    + ": the device refused a group of " + kernel.groupSize
                    + " threads, or has been reset; try again, or choose another device or backend");
        }
        return code;
    }

    /** For the making and the first use of a buffer, where any shortage is one of memory. */
    static void checkAllocation(int code, long bytes) {
        String doing = "allocating " + bytes + " bytes";
        if (isShortage(code)) {
            throw new DeviceMemoryException(describe(code, doing));
        }
        check(code, doing);
    }

    private static boolean isShortage(int code) {
        return code == CL10.CL_MEM_OBJECT_ALLOCATION_FAILURE
                || code == CL10.CL_OUT_OF_RESOURCES
                || code == CL10.CL_OUT_OF_HOST_MEMORY
                || code == CL10.CL_INVALID_BUFFER_SIZE;
    }

    private static String describe(int code, String doing) {
        return "OpenCL error " + code + " while " + doing;
    }
}
