// Small systems in local memory. Global memory is read and written once, by consecutive threads.

KERNEL(solveSmall, 128) {
    const int count = p.s0, n = p.s1, perGroup = p.s2, a = p.s3, pivots = p.s4, summary = p.s5, b = p.s6;
    const int sides = p.s7, factor = p.s8, keep = p.s9;
    __local double tile[3264];
    __local double column[128];
    __local int swaps[128];
    const int t = get_local_id(0);
    const int firstMember = get_group_id(0) * perGroup;
    const int rows = min(perGroup, count - firstMember) * n;
    // An odd pitch keeps a column's entries in different banks.
    const int pitch = n | 1;
    const int row = t % n;
    const int top = t - row;
    const int own = t * pitch;
    // The number of columns that this thread works on: none, if it has no row.
    const int width = t < rows ? n : 0;

    for (int k = t; k < rows * n; k += 128) {
        tile[k / n * pitch + k % n] = x[a + firstMember * n * n + k];
    }
    if (t < rows && factor == 0) {
        swaps[t] = (int) x[pivots + firstMember * n + t];
    }
    SYNC_LOCAL();

    // Times zero, an entry that is not finite gives NaN, which the sum carries on.
    double largest = 0;
    double poison = 0;
    for (int j = 0; j < width * factor; j++) {
        largest = fmax(largest, fabs(tile[own + j]));
        poison += tile[own + j] * 0.0;
    }
    column[t] = largest + poison;
    SYNC_LOCAL();
    const int leader = row == 0 ? width : 0;
    for (int i = 0; i < leader * factor; i++) {
        largest = fmax(largest, column[t + i]);
        poison += column[t + i] * 0.0;
    }
    const int ownSummary = summary + (firstMember + t / n) * (n + 1);
    if (leader * factor > 0) {
        x[ownSummary] = largest + poison;
    }

    for (int k = 0; k < n * factor; k++) {
        int best = k;
        for (int i = k + 1; i < leader; i++) {
            if (fabs(tile[(top + i) * pitch + k]) > fabs(tile[(top + best) * pitch + k])) {
                best = i;
            }
        }
        if (leader > 0) {
            swaps[top + k] = best;
        }
        SYNC_LOCAL();
        if (t < rows) {
            int other = (top + swaps[top + k]) * pitch + row;
            double held = tile[other];
            tile[other] = tile[(top + k) * pitch + row];
            tile[(top + k) * pitch + row] = held;
        }
        SYNC_LOCAL();
        if (t < rows && row > k) {
            double pivot = tile[(top + k) * pitch + k];
            double multiplier = tile[own + k] / (pivot == 0 ? 1 : pivot);
            tile[own + k] = multiplier;
            for (int j = k + 1; j < n; j++) {
                tile[own + j] -= multiplier * tile[(top + k) * pitch + j];
            }
        }
        SYNC_LOCAL();
    }

    if (width * factor > 0) {
        x[ownSummary + 1 + row] = tile[own + row];
    }
    if (width * keep > 0) {
        x[pivots + firstMember * n + t] = swaps[t];
    }
    for (int k = t; k < rows * n * keep; k += 128) {
        x[a + firstMember * n * n + k] = tile[k / n * pitch + k % n];
    }

    for (int side = 0; side < sides; side++) {
        const int entry = b + (firstMember * n + t) * sides + side;
        SYNC_LOCAL();
        if (t < rows) {
            column[t] = x[entry];
        }
        SYNC_LOCAL();
        for (int k = 0; k < leader; k++) {
            double held = column[top + k];
            column[top + k] = column[top + swaps[top + k]];
            column[top + swaps[top + k]] = held;
        }
        for (int k = 0; k < n; k++) {
            SYNC_LOCAL();
            if (t < rows && row > k) {
                column[t] -= tile[own + k] * column[top + k];
            }
        }
        for (int k = n - 1; k > 0; k--) {
            SYNC_LOCAL();
            if (t < rows && row < k) {
                column[t] -= tile[own + k] * (column[top + k] / tile[(top + k) * pitch + k]);
            }
        }
        if (t < rows) {
            x[entry] = column[t] / tile[own + row];
        }
    }
}
