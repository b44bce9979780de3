// The layout and the statuses of members that are too large for small.cl.

#define PART 65536

// A member's measure, from those of its parts.
double gather(__global const double *x, int measures, int member, int size) {
    const int parts = (size + PART - 1) / PART;
    double largest = 0, poison = 0;
    for (int k = member * parts; k < (member + 1) * parts; k++) {
        largest = fmax(largest, x[measures + k]);
        poison += x[measures + k] * 0.0;
    }
    return largest + poison;
}

// In place, a group exchanges a tile with its mirror image.
KERNEL(transpose, 256) {
    const int rows = p.s0, columns = p.s1;
    __local double tile[16 * 17];
    __local double mirror[16 * 17];
    const int down = get_local_id(0) / 16, along = get_local_id(0) % 16;
    const int across = (columns + 15) / 16, perMember = (rows + 15) / 16 * across;
    const int member = GROUP / perMember;
    const int top = GROUP % perMember / across * 16, edge = GROUP % across * 16;
    const int from = p.s2 + member * rows * columns, to = p.s3 + member * rows * columns;
    const bool moves = from != to || top <= edge, mirrors = from == to && top < edge;
    const bool readable = top + along < rows && edge + down < columns, writable = top + down < rows && edge + along < columns;
    if (moves && readable) {
        tile[along * 17 + down] = x[from + (edge + down) * rows + top + along];
    }
    if (mirrors && writable) {
        mirror[along * 17 + down] = x[from + (top + down) * rows + edge + along];
    }
    SYNC_ALL();
    if (moves && writable) {
        x[to + (top + down) * columns + edge + along] = tile[down * 17 + along];
    }
    if (mirrors && readable) {
        x[to + (edge + down) * columns + top + along] = mirror[down * 17 + along];
    }
}

// Times zero, an entry that is not finite gives NaN, which the sum carries on.
KERNEL(measure, 64) {
    const int size = p.s0, a = p.s1, results = p.s2;
    __local double partial[64];
    const int t = get_local_id(0);
    const int parts = (size + PART - 1) / PART, member = GROUP / parts, first = GROUP % parts * PART;
    double largest = 0;
    double poison = 0;
    for (int k = first + t; k < min(size, first + PART); k += 64) {
        largest = fmax(largest, fabs(x[a + member * size + k]));
        poison += x[a + member * size + k] * 0.0;
    }
    partial[t] = largest + poison;
    SYNC_LOCAL();
    if (t == 0) {
        for (int k = 1; k < 64; k++) {
            largest = fmax(largest, partial[k]);
            poison += partial[k] * 0.0;
        }
        x[results + GROUP] = largest + poison;
    }
}

// Where this launch starts and ends in a pass of the judge that has so many steps.
#define FROM(pass, steps) clamp(p.s6 - (pass) * n, 0, steps)
#define TO(pass, steps) clamp(p.s7 - (pass) * n, 0, steps)

// The stages of io.dyad.internal.cpu.FirstLook. The probe has no steps unless the pivots leave the member open.
KERNEL(judge, 64) {
    const int n = p.s0, statuses = p.s2, rule = p.s3;
    __local int doubts[64];
    __local int steps;
    const int t = get_local_id(0);
    const int member = GROUP, lu = p.s1 + member * n * n;
    const int scales = p.s4 + member * 4 * n, owns = scales + n, terms = owns + n, sums = terms + n;
    const double largest = gather(x, p.s5, member, n * n), most = x[rule + MOST_MAGNIFIED];
    int status = isfinite(largest) ? OK : NON_FINITE;
    int doubt = 0;
    if (t == 0) {
        const double tolerance = x[rule + ABSOLUTE] + x[rule + RELATIVE] * largest, least = x[rule + FLOOR] * largest;
        int aboveFloor = status;
        for (int k = 0; k < n; k++) {
            const double pivot = x[lu + k * (n + 1)];
            status = judgePivot(status, pivot, tolerance);
            aboveFloor = judgePivot(aboveFloor, pivot, least);
        }
        const bool open = most > 0 && status == SINGULAR && aboveFloor == OK;
        status = open ? OK : status;
        steps = open ? n : 0;
        doubt = p.s6 > 0 && x[statuses + member] != OK;
    }
    for (int j = FROM(0, n) + t; j < TO(0, n) && most > 0; j += 64) {
        double size = 0;
        for (int k = 0; k <= j; k++) size = fmax(size, fabs(x[lu + k * n + j]));
        doubt |= size > x[rule + HARMFUL] * largest;
        x[scales + j] = 1 / size;
    }
    SYNC_ALL();
    for (int i = FROM(1, steps) + t; i < TO(1, steps); i += 64) {
        double own = 0;
        for (int j = i; j < n; j++) own += fabs(x[lu + i * n + j]) * x[scales + j];
        x[owns + i] = own;
    }
    SYNC_ALL();
    for (int i = FROM(2, steps) + t; i < TO(2, steps); i += 64) {
        double sum = most * x[rule + FLOOR] + x[owns + i];
        for (int k = 0; k < i; k++) sum += fabs(x[lu + i * n + k]) * x[owns + k];
        x[terms + i] = sum;
        x[sums + i] = 0;
    }
    ROLLED for (int k = FROM(3, steps);; k++) {
        SYNC_ALL();
        if (k == TO(3, steps)) {
            break;
        }
        const double y = away(x[sums + k], x[terms + k]);
        for (int i = k + 1 + t; i < n; i += 64) x[sums + i] -= x[lu + i * n + k] * y;
    }
    for (int i = t; i < (p.s6 < 4 * n && p.s7 >= 4 * n ? steps : 0); i += 64) {
        x[terms + i] += fabs(x[sums + i]);
        x[sums + i] = 0;
    }
    ROLLED for (int k = n - 1 - FROM(4, steps);; k--) {
        doubts[t] = doubt;
        SYNC_ALL();
        if (k == n - 1 - TO(4, steps)) {
            break;
        }
        const double z = away(x[sums + k], x[terms + k]) / x[lu + k * (n + 1)];
        doubt |= !(fabs(z) < most * x[scales + k]);
        for (int i = t; i < k; i += 64) x[sums + i] -= x[lu + i * n + k] * z;
    }
    if (t == 0) {
        for (int k = 1; k < 64; k++) doubt |= doubts[k];
        x[statuses + member] = status == OK && doubt ? SINGULAR : status;
    }
}

// Substitution skips no term, so an entry of X that is not finite spoils the first in its column.
KERNEL(settle, 64) {
    const int n = p.s0, sides = p.s1, statuses = p.s3, measures = p.s4;
    __local double partial[64];
    const int t = get_local_id(0);
    const int member = GROUP, answer = p.s2 + member * n * sides;
    double poison = 0;
    for (int j = t; j < sides; j += 64) poison += x[answer + j] * 0.0;
    partial[t] = poison;
    SYNC_ALL();
    if (t == 0) {
        for (int k = 1; k < 64; k++) poison += partial[k];
        const int status = (int) x[statuses + member];
        if (status != OK || poison != 0) {
            x[answer] = mark(status, isfinite(gather(x, measures, member, n * sides)));
        }
    }
}
