// Blocked PLU and solves, 32 columns at a time.

KERNEL(measure, 256) {
    const int size = p.s0, a = p.s1, summary = p.s2, summaryStep = p.s3;
    __local double partial[256];
    const int t = get_local_id(0);
    const int member = get_group_id(0);
    double largest = 0;
    double poison = 0;
    for (int k = t; k < size; k += 256) {
        largest = fmax(largest, fabs(x[a + member * size + k]));
        poison += x[a + member * size + k] * 0.0;
    }
    partial[t] = largest + poison;
    SYNC_LOCAL();
    if (t == 0) {
        for (int k = 1; k < 256; k++) {
            largest = fmax(largest, partial[k]);
            poison += partial[k] * 0.0;
        }
        x[summary + member * summaryStep] = largest + poison;
    }
}

KERNEL(factorPanel, 256) {
    const int m = p.s0, n = p.s1, pivots = p.s3, summary = p.s4, steps = p.s5, left = p.s6, width = p.s7;
    __local double best[256];
    __local int place[256];
    const int t = get_local_id(0);
    const int member = get_group_id(0);
    const int a = p.s2 + member * m * n;
    const int j = left + t % 32;
    for (int k = left; k < left + width; k++) {
        search(x, a + k, n, k, m, best, place);
        const int row = place[0];
        const double pivot = x[a + row * n + k];
        SYNC_ALL();
        if (t < width) {
            exchange(x, a + k * n + j, a + row * n + j);
        }
        if (t == 0) {
            x[pivots + member * steps + k] = row;
            x[summary + member * (steps + 1) + 1 + k] = pivot;
        }
        SYNC_ALL();
        for (int i = k + 1 + t; i < m; i += 256) {
            x[a + i * n + k] /= pivot == 0 ? 1 : pivot;
        }
        SYNC_ALL();
        const int end = j > k && j < left + width ? m : 0;
        for (int i = k + 1 + t / 32; i < end; i += 8) {
            x[a + i * n + j] -= x[a + i * n + k] * x[a + k * n + j];
        }
        SYNC_ALL();
    }
}

KERNEL(swapRows, 64) {
    const int count = p.s0, width = p.s1, at = p.s2, size = p.s3, pivots = p.s4, steps = p.s5, first = p.s6;
    const int swaps = p.s7, direction = p.s8, skipFrom = p.s9, skipTo = p.sa;
    const int member = (int) get_global_id(0) / width;
    const int j = (int) get_global_id(0) % width;
    if (member < count && (j < skipFrom || j >= skipTo)) {
        const int column = at + member * size + j;
        for (int s = 0; s < swaps; s++) {
            int k = first + s * direction;
            exchange(x, column + k * width, column + (int) x[pivots + member * steps + k] * width);
        }
    }
}

KERNEL(solveTriangle, 64) {
    const int order = p.s0, columns = p.s1, tAt = p.s2, tSize = p.s3, tRowStep = p.s4, tColumnStep = p.s5;
    const int unit = p.s6, xAt = p.s7, xSize = p.s8, xStride = p.s9;
    __local double triangle[32 * 32];
    __local double solved[32 * 64];
    const int t = get_local_id(0);
    const int perMember = (columns + 63) / 64;
    const int member = (int) get_group_id(0) / perMember;
    const int j = (int) get_group_id(0) % perMember * 64 + t;
    for (int k = t; k < order * order; k += 64) {
        triangle[k] = x[tAt + member * tSize + k / order * tRowStep + k % order * tColumnStep];
    }
    SYNC_LOCAL();
    const int rows = j < columns ? order : 0;
    for (int i = 0; i < rows; i++) {
        const int entry = xAt + member * xSize + i * xStride + j;
        double value = x[entry];
        for (int k = 0; k < i; k++) {
            value -= triangle[i * order + k] * solved[k * 64 + t];
        }
        value = unit == 1 ? value : value / triangle[i * order + i];
        solved[i * 64 + t] = value;
        x[entry] = value;
    }
}

// A thread holds four rows by four columns, 16 apart, so that neighbours read and write neighbouring columns.
KERNEL(updateTile, 256) {
    const int rows = p.s0, columns = p.s1, depth = p.s2, aSize = p.s4, aRowStep = p.s5, aColumnStep = p.s6;
    const int xSize = p.s9, xStride = p.sa;
    __local double left[64 * 17];
    __local double right[16 * 64];
    const int t = get_local_id(0);
    const int across = (columns + 63) / 64;
    const int perMember = (rows + 63) / 64 * across;
    const int member = (int) get_group_id(0) / perMember;
    const int top = (int) get_group_id(0) % perMember / across * 64;
    const int edge = (int) get_group_id(0) % across * 64;
    const int a = p.s3 + member * aSize, b = p.s7 + member * xSize, c = p.s8 + member * xSize;
    const int down = t / 16, along = t % 16;
    double4 s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (int first = 0; first < depth; first += 16) {
        // Places past an edge repeat the edge, and their sums are dropped.
        for (int q = 0; q < 64; q += 16) {
            left[(down + q) * 17 + along] =
                x[a + min(top + down + q, rows - 1) * aRowStep + min(first + along, depth - 1) * aColumnStep];
            right[down * 64 + along + q] =
                x[b + min(first + down, depth - 1) * xStride + min(edge + along + q, columns - 1)];
        }
        SYNC_LOCAL();
        const int terms = edge + along < columns ? min(16, depth - first) : 0;
        for (int k = 0; k < terms; k++) {
            const int r = k * 64 + along;
            const double4 row = (double4)(right[r], right[r + 16], right[r + 32], right[r + 48]);
            s0 += left[down * 17 + k] * row;
            s1 += left[(down + 16) * 17 + k] * row;
            s2 += left[(down + 32) * 17 + k] * row;
            s3 += left[(down + 48) * 17 + k] * row;
        }
        SYNC_LOCAL();
    }
    const double4 sums[4] = {s0, s1, s2, s3};
    const int j = edge + along;
    for (int q = 0; q < 4; q++) {
        const int i = top + down + 16 * q;
        const int end = i < rows ? columns : 0;
        if (j < end) x[c + i * xStride + j] -= sums[q].s0;
        if (j + 16 < end) x[c + i * xStride + j + 16] -= sums[q].s1;
        if (j + 32 < end) x[c + i * xStride + j + 32] -= sums[q].s2;
        if (j + 48 < end) x[c + i * xStride + j + 48] -= sums[q].s3;
    }
}
