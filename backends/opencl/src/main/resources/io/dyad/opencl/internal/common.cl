// What the kernels share. io.dyad.device.internal.Kernel describes each kernel and its arguments.
#pragma OPENCL EXTENSION cl_khr_fp64 : enable

#define KERNEL(name, threads) \
    __kernel __attribute__((reqd_work_group_size(threads, 1, 1))) void name(__global double *x, const int16 p)
#define GROUP ((int) get_group_id(0) + p.sf)
#define SYNC_LOCAL() barrier(CLK_LOCAL_MEM_FENCE)
#define SYNC_ALL() barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)

// Loops over a thread's row, which stays in registers only if they are unrolled. A CPU keeps a group's rows in memory
// anyway, and there PoCL would take a minute to compile them.
#if defined(__x86_64__) || defined(__aarch64__)
#define UNROLL ROLLED
#else
#define UNROLL _Pragma("unroll")
#endif
// Loops with barriers: PoCL's time to compile doubles with each copy of a barrier that may be skipped.
#define ROLLED _Pragma("nounroll")

#define OK 0
#define SINGULAR 1
#define NON_FINITE 2

// The places in a rule.
#define RELATIVE 0
#define ABSOLUTE 1
#define FLOOR 2
#define HARMFUL 3
#define MOST_MAGNIFIED 4
#define RULE 5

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

// Each of `count` neighbouring threads names a candidate, and all learn the place of the best. Quartering must bring the
// count to 8 or less. A barrier must come before the next vote.
int vote(double magnitude, int own, int count, __local double *best, __local int *place) {
    const int t = get_local_id(0);
    const int top = t - t % count;
    best[t] = magnitude;
    place[t] = own;
    SYNC_LOCAL();
    for (; count > 8; count /= 4) {
        keepBest(best, place, t, t - top < count / 4 ? 4 : 0, count / 4);
        SYNC_LOCAL();
    }
    double largest = best[top];
    int winner = place[top];
    for (int k = top + 1; k < top + count; k++) {
        if (best[k] > largest || (best[k] == largest && place[k] < winner)) {
            largest = best[k];
            winner = place[k];
        }
    }
    return winner;
}

// An entry's claim to be the pivot. NaN counts as zero, so that some row always wins.
double claim(double entry) {
    return fmax(fabs(entry), 0.0);
}

// Where a row is after step k has exchanged its own with the chosen one.
int relabel(int position, int k, int chosen) {
    return position == chosen ? k : position == k ? chosen : position;
}

// A member's status after one more pivot, as io.dyad.spi.PivotRule has it.
int judgePivot(int status, double pivot, double tolerance) {
    return status != OK ? status : fabs(pivot) <= tolerance ? SINGULAR : isfinite(pivot) ? OK : NON_FINITE;
}

// Moves a sum away from zero by some terms, so that they do not cancel in the probe of io.dyad.internal.cpu.FactorProbe.
double away(double sum, double terms) {
    return sum + copysign(terms, sum);
}

// What replaces the first entry of a failed member's answer.
double mark(int status, bool finiteSides) {
    return status == SINGULAR && finiteSides ? INFINITY : -INFINITY;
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
