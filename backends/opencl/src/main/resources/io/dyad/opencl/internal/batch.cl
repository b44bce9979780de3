// The layout and the statuses of members that are too large for small.cl.

// In place, a group exchanges a tile with its mirror image.
KERNEL(transpose, 256) {
    const int rows = p.s0, columns = p.s1;
    __local double tile[16 * 17];
    __local double mirror[16 * 17];
    const int down = get_local_id(0) / 16, along = get_local_id(0) % 16;
    const int across = (columns + 15) / 16, perMember = (rows + 15) / 16 * across;
    const int member = (int) get_group_id(0) / perMember;
    const int top = (int) get_group_id(0) % perMember / across * 16, edge = (int) get_group_id(0) % across * 16;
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
    const int member = get_group_id(0);
    double largest = 0;
    double poison = 0;
    for (int k = t; k < size; k += 64) {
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
        x[results + member] = largest + poison;
    }
}

KERNEL(judge, 64) {
    const int count = p.s0, n = p.s1, a = p.s2, statuses = p.s3, rule = p.s4;
    const int member = get_global_id(0);
    if (member < count) {
        const double largest = x[statuses + member];
        const double tolerance = x[rule + 1] + x[rule] * largest;
        int status = isfinite(largest) ? OK : NON_FINITE;
        for (int k = 0; k < n; k++) {
            status = judgePivot(status, x[a + member * n * n + k * (n + 1)], tolerance);
        }
        x[statuses + member] = status;
    }
}

KERNEL(settle, 64) {
    const int count = p.s0, size = p.s1, answers = p.s2, statuses = p.s3, measures = p.s4;
    const int member = get_global_id(0);
    if (member < count) {
        const int status = (int) x[statuses + member];
        if (status != OK || !isfinite(x[measures + count + member])) {
            x[answers + member * size] = mark(status, isfinite(x[measures + member]));
        }
    }
}
