package io.dyad.tornado.internal;

import io.dyad.device.internal.DeviceMemoryException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import uk.ac.manchester.tornado.api.ImmutableTaskGraph;
import uk.ac.manchester.tornado.api.common.Access;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.memory.DeviceBufferState;
import uk.ac.manchester.tornado.api.types.arrays.TornadoNativeArray;

/**
 * Allocates and frees the arrays of task graphs on the device. Left to itself, TornadoVM would run a kernel on the null pointer
 * that a refused allocation returns. Its API allocates for an array's state, but only reflection gets that from a graph.
 */
final class Buffers {
    private final TornadoDevice device;
    private final List<DeviceBufferState> states = new ArrayList<>();

    Buffers(TornadoDevice device) {
        this.device = device;
    }

    void allocate(ImmutableTaskGraph graph, TornadoNativeArray array) {
        DeviceBufferState state = stateOf(graph, array);
        lock(state, true);
        long bytes = device.allocate(array, 0, state, Access.READ_WRITE);
        states.add(state);
        // Otherwise the first execution would send the whole array, whether or not its graph asks for that.
        state.setContents(true);
        if (state.getXPUBuffer().toBuffer() == 0) {
            throw new DeviceMemoryException("the driver gave TornadoVM no buffer of " + bytes + " bytes");
        }
    }

    void freeAll() {
        for (DeviceBufferState state : states) {
            lock(state, false);
            device.deallocate(state);
        }
        states.clear();
    }

    private DeviceBufferState stateOf(ImmutableTaskGraph graph, Object array) {
        try {
            Object context = field(field(field(graph, "taskGraph"), "taskGraphImpl"), "executionContext");
            for (Object local : (List<?>) call(context, "getObjectStates")) {
                if (array.equals(call(local, "getObject"))) {
                    Object shared = call(local, "getDataObjectState");
                    return (DeviceBufferState) shared.getClass()
                            .getMethod("getDeviceBufferState", TornadoDevice.class)
                            .invoke(shared, device);
                }
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.toString(), e);
        }
        throw new IllegalStateException("a task graph has lost one of its arrays");
    }

    /** TornadoVM keeps a locked buffer from one execution to the next. */
    private static void lock(DeviceBufferState state, boolean locked) {
        try {
            state.getClass().getMethod("setLockBuffer", boolean.class).invoke(state, locked);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.toString(), e);
        }
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }

    private static Object call(Object owner, String name) throws ReflectiveOperationException {
        return owner.getClass().getMethod(name).invoke(owner);
    }
}
