// What the kernels share. io.dyad.device.internal.Kernel describes each kernel and its arguments.
#pragma OPENCL EXTENSION cl_khr_fp64 : enable

#define KERNEL(name, threads) \
    __kernel __attribute__((reqd_work_group_size(threads, 1, 1))) void name(__global double *x, const int16 p)
#define SYNC_LOCAL() barrier(CLK_LOCAL_MEM_FENCE)
#define SYNC_ALL() barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)

void exchange(__global double *x, int first, int second) {
    double held = x[first];
    x[first] = x[second];
    x[second] = held;
}

// Leaves in the first slot the best of `count` slots that lie `step` apart: the largest, and of equals the first.
void keepBest(__local double *best, __local int *place, int first, int count, int step) {
    for (int k = 1; k < count; k++) {
        int other = first + k * step;
        if (best[other] > best[first] || (best[other] == best[first] && place[other] < place[first])) {
            best[first] = best[other];
            place[first] = place[other];
        }
    }
}

// A group of 256 finds the first largest magnitude among the entries `from` up to `to`, and leaves it in slot 0.
void search(__global const double *x, int at, int step, int from, int to, __local double *best, __local int *place) {
    int t = get_local_id(0);
    double largest = -1;
    int index = from;
    for (int i = from + t; i < to; i += 256) {
        double magnitude = fabs(x[at + i * step]);
        if (magnitude > largest) {
            largest = magnitude;
            index = i;
        }
    }
    best[t] = largest;
    place[t] = index;
    SYNC_LOCAL();
    keepBest(best, place, t, t < 16 ? 16 : 0, 16);
    SYNC_LOCAL();
    keepBest(best, place, t, t < 1 ? 16 : 0, 1);
    SYNC_LOCAL();
}
