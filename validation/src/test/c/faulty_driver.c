/*
 * Stands in front of the OpenCL loader and fails as a driver may. FaultyDriver.java steers it through a file that both map.
 * It needs no OpenCL header: every argument is a pointer or an integer.
 */
#include <dlfcn.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { NONE, ALLOCATION, UPLOAD, DOWNLOAD, LAUNCH, BUILD, WAIT };
enum { NO_MEMORY = -4, NO_RESOURCES = -5, NOT_BUILT = -11, TOO_LARGE = -61 };
enum { MAX_MEM_ALLOC_SIZE = 0x1010, FUNCTION_NAME = 0x1190, WORK_GROUP_SIZE = 0x11B0, HOST_MEMORY_FLAG = 1 << 4, MOST_BUFFERS = 4096 };

static volatile struct {
    int64_t kind, skip, times, fired;
    /* The device's free bytes, or 0 for no limit, and whether a buffer takes its share only when it is first used. */
    int64_t budget, lazy, used;
    int64_t launches, bytesRead, bytesWritten, blockingWrites, unpinnedWrites;
    /* Bytes that were given to one queue while another had a launch that nobody had waited for. */
    int64_t bytesBeside;
    /* What the device reports in place of its own, unless it is 0. */
    int64_t largestAllocation;
    /* The threads that the kernels with many registers may have, and a query that the first device fails, likewise. */
    int64_t heavyThreads, failingQuery;
} *control;

static struct {
    void *handle;
    size_t size;
    int charged;
} buffers[MOST_BUFFERS];

static struct {
    char *start;
    size_t size;
} mapped[MOST_BUFFERS];

static int mappings;
static void *loader, *firstDevice;

/* The buffer that a kernel was last given and that found no room. */
static void *homeless;

/* The last launch, until it is waited for. */
static void *busyQueue, *busyEvent;

__attribute__((constructor)) static void start(void) {
    loader = dlopen("libOpenCL.so.1", RTLD_NOW);
    int file = open(getenv("DYAD_FAULTS"), O_RDWR);
    control = mmap(NULL, sizeof *control, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
}

#define REAL(name) ((__typeof__(&name)) dlsym(loader, #name))

static int fails(int kind) {
    if (control->kind != kind || control->skip-- > 0 || control->fired == control->times) {
        return 0;
    }
    control->fired++;
    return 1;
}

static int find(void *handle) {
    for (int k = 0; k < MOST_BUFFERS; k++) {
        if (buffers[k].handle == handle) {
            return k;
        }
    }
    return -1;
}

static int hasRoom(void *handle) {
    int k = handle ? find(handle) : -1;
    if (k < 0 || buffers[k].charged) {
        return 1;
    }
    if (control->budget > 0 && control->used + (int64_t) buffers[k].size > control->budget) {
        return 0;
    }
    control->used += buffers[k].size;
    return buffers[k].charged = 1;
}

int clGetDeviceInfo(void *device, unsigned name, size_t size, int64_t *value, size_t *written) {
    firstDevice = firstDevice ? firstDevice : device;
    if (device == firstDevice && name == control->failingQuery) {
        return NO_RESOURCES;
    }
    int code = REAL(clGetDeviceInfo)(device, name, size, value, written);
    if (value && name == MAX_MEM_ALLOC_SIZE && control->largestAllocation > 0) {
        *value = control->largestAllocation;
    }
    return code;
}

int clGetKernelInfo(void *kernel, unsigned name, size_t size, void *value, size_t *written);

int clGetKernelWorkGroupInfo(void *kernel, void *device, unsigned name, size_t size, int64_t *value, size_t *written) {
    char function[256] = "";
    REAL(clGetKernelInfo)(kernel, FUNCTION_NAME, sizeof function, function, NULL);
    int code = REAL(clGetKernelWorkGroupInfo)(kernel, device, name, size, value, written);
    int heavy = !strcmp(function, "solveSmall") || !strcmp(function, "factorPanel");
    if (value && name == WORK_GROUP_SIZE && heavy && control->heavyThreads > 0) {
        *value = control->heavyThreads;
    }
    return code;
}

int clReleaseMemObject(void *handle) {
    int k = handle ? find(handle) : -1;
    if (k >= 0) {
        control->used -= buffers[k].charged ? buffers[k].size : 0;
        buffers[k].handle = NULL;
    }
    return REAL(clReleaseMemObject)(handle);
}

void *clCreateBuffer(void *context, uint64_t flags, size_t size, void *host, int *status) {
    if (fails(ALLOCATION)) {
        *status = NO_MEMORY;
        return NULL;
    }
    if (control->largestAllocation > 0 && (int64_t) size > control->largestAllocation && !(flags & HOST_MEMORY_FLAG)) {
        *status = TOO_LARGE;
        return NULL;
    }
    void *handle = REAL(clCreateBuffer)(context, flags, size, host, status);
    if (handle && !(flags & HOST_MEMORY_FLAG)) {
        int k = find(NULL);
        buffers[k].handle = handle;
        buffers[k].size = size;
        buffers[k].charged = 0;
        if (!control->lazy && !hasRoom(handle)) {
            clReleaseMemObject(handle);
            *status = NO_MEMORY;
            return NULL;
        }
    }
    return handle;
}

void *clEnqueueMapBuffer(void *queue, void *buffer, unsigned blocking, uint64_t flags, size_t offset, size_t size,
                         unsigned waits, void *waitList, void *event, int *status) {
    if (fails(ALLOCATION)) {
        *status = NO_MEMORY;
        return NULL;
    }
    char *start = REAL(clEnqueueMapBuffer)(queue, buffer, blocking, flags, offset, size, waits, waitList, event, status);
    mapped[mappings % MOST_BUFFERS].start = start;
    mapped[mappings++ % MOST_BUFFERS].size = size;
    return start;
}

static int isPinned(char *host) {
    for (int k = 0; k < MOST_BUFFERS; k++) {
        if (host >= mapped[k].start && host < mapped[k].start + mapped[k].size) {
            return 1;
        }
    }
    return 0;
}

int clEnqueueWriteBuffer(void *queue, void *buffer, unsigned blocking, size_t offset, size_t size, void *host,
                         unsigned waits, void *waitList, void *event) {
    control->bytesWritten += size;
    control->bytesBeside += busyQueue && busyQueue != queue ? size : 0;
    control->blockingWrites += blocking != 0;
    control->unpinnedWrites += !isPinned(host);
    return fails(UPLOAD)      ? NO_RESOURCES
           : !hasRoom(buffer) ? NO_MEMORY
                              : REAL(clEnqueueWriteBuffer)(queue, buffer, blocking, offset, size, host, waits, waitList, event);
}

int clEnqueueReadBuffer(void *queue, void *buffer, unsigned blocking, size_t offset, size_t size, void *host,
                        unsigned waits, void *waitList, void *event) {
    control->bytesRead += size;
    control->bytesBeside += busyQueue && busyQueue != queue ? size : 0;
    return fails(DOWNLOAD)    ? NO_RESOURCES
           : !hasRoom(buffer) ? NO_MEMORY
                              : REAL(clEnqueueReadBuffer)(queue, buffer, blocking, offset, size, host, waits, waitList, event);
}

int clEnqueueCopyBuffer(void *queue, void *from, void *to, size_t fromOffset, size_t toOffset, size_t size,
                        unsigned waits, void *waitList, void *event) {
    return fails(UPLOAD)                    ? NO_RESOURCES
           : !hasRoom(from) || !hasRoom(to) ? NO_MEMORY
                                            : REAL(clEnqueueCopyBuffer)(queue, from, to, fromOffset, toOffset, size, waits, waitList, event);
}

int clSetKernelArg(void *kernel, unsigned index, size_t size, void **value) {
    if (value && size == sizeof *value && !hasRoom(*value)) {
        homeless = *value;
    }
    return REAL(clSetKernelArg)(kernel, index, size, value);
}

int clEnqueueNDRangeKernel(void *queue, void *kernel, unsigned dimensions, void *offset, void *global, void *local,
                           unsigned waits, void *waitList, void **event) {
    void *lacking = homeless;
    homeless = NULL;
    control->launches++;
    int code = fails(LAUNCH) ? NO_RESOURCES
               : lacking     ? NO_MEMORY
                             : REAL(clEnqueueNDRangeKernel)(queue, kernel, dimensions, offset, global, local, waits, waitList, event);
    if (code == 0 && event) {
        busyQueue = queue;
        busyEvent = *event;
    }
    return code;
}

int clBuildProgram(void *program, unsigned devices, void *deviceList, void *options, void *notify, void *data) {
    return fails(BUILD) ? NOT_BUILT : REAL(clBuildProgram)(program, devices, deviceList, options, notify, data);
}

/* A wait that fails returns at once, while the work goes on. */
int clFinish(void *queue) {
    return fails(WAIT) ? NO_RESOURCES : REAL(clFinish)(queue);
}

int clFlush(void *queue) {
    return fails(WAIT) ? NO_RESOURCES : REAL(clFlush)(queue);
}

int clWaitForEvents(unsigned count, void **events) {
    busyQueue = events[0] == busyEvent ? NULL : busyQueue;
    return fails(WAIT) ? NO_RESOURCES : REAL(clWaitForEvents)(count, events);
}
