// The block steps of LU and of solves.

KERNEL(swapRows, 64) {
    const int count = p.s0, width = p.s1, at = p.s2, pivots = p.s3, n = p.s4, direction = p.s5;
    const int thread = GROUP * 64 + get_local_id(0), member = thread / width;
    const int column = at + member * n * width + thread % width;
    for (int s = 0; s < (member < count ? n : 0); s++) {
        const int k = direction > 0 ? s : n - 1 - s;
        exchange(x, column + k * width, column + (int) x[pivots + member * n + k] * width);
    }
}

// A thread's column is in its registers, and turns by one place at each step, as a row does in small.cl.
KERNEL(solveTriangle, 128) {
    const int order = p.s0, columns = p.s1, tSize = p.s3, tRowStep = p.s4, tColumnStep = p.s5, unit = p.s6;
    const int xSize = p.s8, xStride = p.s9, depth = p.sa, pivots = p.sb, steps = p.sc, top = p.sd, earlier = p.se;
    __local double block[32 * 33];
    __local int swaps[32];
    __local int origins[64];
    const int t = get_local_id(0);
    const int perMember = (earlier + columns + 127) / 128;
    const int member = GROUP / perMember;
    const int j = GROUP % perMember * 128 + t - earlier;
    const int corner = p.s2 + member * tSize, column = p.s7 + member * xSize + (j < 0 ? j - order - depth : j);
    const int rows = j < columns ? order : 0;

    // Where the swaps' rows come from: first the triangle's own, and then those that they displace, which were its own.
    if (t < 32) {
        swaps[t] = t < order && steps > 0 ? (int) x[pivots + member * steps + top + t] - top : t;
    }
    SYNC_LOCAL();
    int origin = t < 32 ? t : swaps[t % 32];
    for (int k = t < 64 ? order - 1 : -1; k >= 0; k--) origin = relabel(origin, k, swaps[k]);
    if (t < 64) {
        origins[t] = origin;
    }
    SYNC_LOCAL();
    double r[32];
    UNROLL for (int i = 0; i < 32; i++) r[i] = i < rows ? x[column + origins[i] * xStride] : 0;
    ROLLED for (int k = 0; k < rows; k++) {
        if (swaps[k] >= order) {
            x[column + swaps[k] * xStride] = x[column + origins[32 + k] * xStride];
        }
    }

    // Each column of the factors lies in a line of the block. Those of the triangle start at the diagonal.
    const bool byRows = tColumnStep == 1 || tColumnStep == -1;
    ROLLED for (int first = -depth; first <= 0; first += 32) {
        for (int q = t / 32; q < 32; q += 4) {
            const int i = byRows ? q : t % 32, k = byRows ? t % 32 : q, place = first < 0 ? i : i - k;
            const bool needed = i < order && place >= 0 && j - t + 128 > 0;
            block[k * 33 + (place & 31)] = needed ? x[corner + i * tRowStep + (first + k) * tColumnStep] : 0;
        }
        SYNC_LOCAL();
        ROLLED for (int k = 0; k < (first < 0 && j >= 0 && j < columns ? 32 : 0); k++) {
            const double solved = x[column + (first + k) * xStride];
            UNROLL for (int i = 0; i < 32; i++) r[i] -= block[k * 33 + i] * solved;
        }
        SYNC_LOCAL();
    }
    ROLLED for (int k = 0; k < rows; k++) {
        const double solved = unit == 1 ? r[0] : r[0] / block[k * 33];
        x[column + k * xStride] = solved;
        UNROLL for (int i = 1; i < 32; i++) r[i - 1] = j < 0 ? r[i] : r[i] - block[k * 33 + i] * solved;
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
    const int member = GROUP / perMember;
    const int top = GROUP % perMember / across * 64;
    const int edge = GROUP % across * 64;
    const int a = p.s3 + member * aSize, b = p.s7 + member * xSize, c = p.s8 + member * xSize;
    const int down = t / 16, along = t % 16;
    double4 s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (int first = 0; first < depth; first += 16) {
        for (int q = 0; q < 64; q += 16) {
            const int i = top + down + q, j = edge + along + q;
            left[(down + q) * 17 + along] =
                i < rows && first + along < depth ? x[a + i * aRowStep + (first + along) * aColumnStep] : 0;
            right[down * 64 + along + q] = j < columns && first + down < depth ? x[b + (first + down) * xStride + j] : 0;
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
