// The block steps of LU and of solves.

KERNEL(swapRows, 64) {
    const int count = p.s0, width = p.s1, at = p.s2, pivots = p.s3, n = p.s4, direction = p.s5;
    const int member = (int) get_global_id(0) / width;
    const int column = at + member * n * width + (int) get_global_id(0) % width;
    for (int s = 0; s < (member < count ? n : 0); s++) {
        const int k = direction > 0 ? s : n - 1 - s;
        exchange(x, column + k * width, column + (int) x[pivots + member * n + k] * width);
    }
}

KERNEL(solveTriangle, 64) {
    const int order = p.s0, columns = p.s1, tAt = p.s2, tSize = p.s3, tRowStep = p.s4, tColumnStep = p.s5;
    const int unit = p.s6, xSize = p.s8, xStride = p.s9, pivots = p.sa, steps = p.sb, top = p.sc;
    const int earlier = p.sd, skipped = p.se;
    __local double triangle[32 * 32];
    __local double solved[32 * 64];
    const int t = get_local_id(0);
    const int perMember = (earlier + columns + 63) / 64;
    const int member = (int) get_group_id(0) / perMember;
    const int j = (int) get_group_id(0) % perMember * 64 + t - earlier;
    const int column = p.s7 + member * xSize + (j < 0 ? j - skipped : j);
    for (int k = t; k < order * order; k += 64) {
        triangle[k] = x[tAt + member * tSize + k / order * tRowStep + k % order * tColumnStep];
    }
    for (int k = 0; k < (j < columns && steps > 0 ? order : 0); k++) {
        exchange(x, column + k * xStride, column + ((int) x[pivots + member * steps + top + k] - top) * xStride);
    }
    SYNC_LOCAL();
    const int rows = j >= 0 && j < columns ? order : 0;
    for (int i = 0; i < rows; i++) {
        double value = x[column + i * xStride];
        for (int k = 0; k < i; k++) {
            value -= triangle[i * order + k] * solved[k * 64 + t];
        }
        value = unit == 1 ? value : value / triangle[i * order + i];
        solved[i * 64 + t] = value;
        x[column + i * xStride] = value;
    }
}

// The triangle comes through a tile, 8 columns at a time, so that neighbours read neighbouring entries.
KERNEL(solveColumn, 128) {
    const int order = p.s0, columns = p.s1, tSize = p.s3, tRowStep = p.s4, tColumnStep = p.s5;
    const int unit = p.s6, xSize = p.s8, xStride = p.s9;
    __local double tile[128 * 9];
    __local double solved[128];
    const int t = get_local_id(0);
    const int member = (int) get_group_id(0) / columns;
    const int corner = p.s2 + member * tSize;
    const int entry = p.s7 + member * xSize + t * xStride + (int) get_group_id(0) % columns;
    const bool byRows = tColumnStep == 1 || tColumnStep == -1;
    double y = t < order ? x[entry] : 0;
    ROLLED for (int first = 0; first < order; first += 8) {
        for (int q = 0; q < 8; q++) {
            const int i = byRows ? t / 8 + 16 * q : t, j = byRows ? t % 8 : q;
            if (i < order && first + j <= i) {
                tile[i * 9 + j] = x[corner + i * tRowStep + (first + j) * tColumnStep];
            }
        }
        SYNC_LOCAL();
        ROLLED for (int k = first; k < min(order, first + 8); k++) {
            if (t == k) {
                y = unit == 1 ? y : y / tile[t * 9 + k - first];
                solved[k] = y;
            }
            SYNC_LOCAL();
            y -= t > k && t < order ? tile[t * 9 + k - first] * solved[k] : 0;
        }
        SYNC_LOCAL();
    }
    if (t < order) {
        x[entry] = y;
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
