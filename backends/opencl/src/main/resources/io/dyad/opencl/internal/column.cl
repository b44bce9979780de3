// A solve with one side, which is in local memory. A step takes 16 rows: 16 threads to a row sum its known terms, and then
// one thread solves the corner.

void exchangeLocal(__local double *y, int first, int second) {
    const double held = y[first];
    y[first] = y[second];
    y[second] = held;
}

KERNEL(solveColumn, 256) {
    const int order = p.s0, sides = p.s1, n = p.s3, transposed = p.s4, bByRows = p.s7, swapped = p.s9;
    __local double y[SIZE];
    __local int swaps[SIZE];
    __local double sums[16 * 17];
    __local double corner[16 * 17];
    const int t = get_local_id(0);
    const int member = GROUP / sides, side = GROUP % sides;
    const int answer = p.s5 + member * n * sides + side, b = p.s6 + member * n * sides + side * (bByRows ? 1 : n);
    const int row = transposed ? t % 16 : t / 16, lane = transposed ? t / 16 : t % 16;
    for (int i = t; i < order; i += 256) {
        y[i] = x[b + i * (bByRows ? sides : 1)];
        swaps[i] = swapped ? (int) x[p.s8 + member * n + i] : i;
    }
    SYNC_LOCAL();
    for (int k = 0; k < (t == 0 && !transposed ? order : 0); k++) exchangeLocal(y, k, swaps[k]);

    // Seen from its other end, an upper triangle is a lower one.
    const int blocks = (order + 15) / 16;
    ROLLED for (int block = p.sa * blocks;; block++) {
        SYNC_LOCAL();
        if (block == p.sb * blocks) {
            break;
        }
        const int pass = block / blocks, top = block % blocks * 16, step = 1 - 2 * pass, end = pass * (order - 1);
        const int rows = min(16, order - top), along = step * (transposed ? n : 1);
        const int line = p.s2 + member * n * n + end * (n + 1) + step * (top + row) * (transposed ? 1 : n);
        double sum = 0;
        for (int k = lane; k < (row < rows ? top : 0); k += 16) sum += x[line + k * along] * y[end + step * k];
        sums[row * 17 + lane] = sum;
        corner[row * 17 + lane] = row < rows && lane <= row ? x[line + (top + lane) * along] : 0;
        SYNC_LOCAL();
        for (int k = 0; k < (t < rows ? 16 : 0); k++) y[end + step * (top + t)] -= sums[t * 17 + k];
        SYNC_LOCAL();
        for (int i = 0; i < (t == 0 ? rows : 0); i++) {
            double value = y[end + step * (top + i)];
            for (int k = 0; k < i; k++) value -= corner[i * 17 + k] * y[end + step * (top + k)];
            y[end + step * (top + i)] = pass == transposed ? value : value / corner[i * 17 + i];
        }
    }

    for (int k = t == 0 && transposed ? order - 1 : -1; k >= 0; k--) exchangeLocal(y, k, swaps[k]);
    SYNC_LOCAL();
    for (int i = t; i < order; i += 256) x[answer + i * sides] = y[i];
}
