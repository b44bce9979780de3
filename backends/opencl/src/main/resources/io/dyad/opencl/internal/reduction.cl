// Rank reduction. The update leaves each row's largest entry behind, so a search reads only columns.

#define NO_PIVOTING 0
#define COMPLETE 2

#define STOPPED 0
#define FOUND 1
#define IN_COLUMN 2
#define IN_ALL 3

KERNEL(choosePivot, 256) {
    const int m = p.s0, n = p.s1, maxSteps = p.s6, k = p.s7, rule = p.s8;
    __local double best[256];
    __local int place[256];
    const int t = get_local_id(0);
    const int member = GROUP;
    const int a = p.s2 + member * m * n, rowBest = p.s3 + member * m * 2, state = p.s4 + member * 2;
    const double threshold = x[state + 1];
    int row = k;
    int column = rule == NO_PIVOTING ? k : (int) x[rowBest + 2 * k + 1];
    double largest = x[rowBest + 2 * k];
    // Every thread takes the same decisions, so all reach the same barriers.
    int phase = (int) x[state] < k ? STOPPED : rule == COMPLETE ? IN_ALL : IN_COLUMN;
    while (phase > FOUND) {
        search(x, phase == IN_ALL ? rowBest : a + column, phase == IN_ALL ? 2 : n, k, m, best, place);
        const double found = best[0];
        const int foundRow = place[0];
        SYNC_LOCAL();
        if (rule == NO_PIVOTING) {
            phase = x[a + k * n + k] == 0 && found > 0 ? STOPPED : FOUND;
        } else if (phase == IN_ALL) {
            row = foundRow;
            column = (int) x[rowBest + 2 * row + 1];
            phase = found > threshold ? FOUND : STOPPED;
        } else if (found > largest && x[rowBest + 2 * foundRow] > found) {
            row = foundRow;
            column = (int) x[rowBest + 2 * row + 1];
            largest = x[rowBest + 2 * row];
        } else {
            row = found > largest ? foundRow : row;
            phase = fmax(found, largest) > threshold ? FOUND : IN_ALL;
        }
    }
    SYNC_ALL();
    for (int j = t; j < n * phase; j += 256) {
        exchange(x, a + k * n + j, a + row * n + j);
    }
    SYNC_ALL();
    for (int i = t; i < m * phase; i += 256) {
        exchange(x, a + i * n + k, a + i * n + column);
    }
    if (t < phase) {
        x[state] = k + 1;
        x[p.s5 + 2 * (member * maxSteps + k)] = row;
        x[p.s5 + 2 * (member * maxSteps + k) + 1] = column;
    }
}

KERNEL(eliminate, 256) {
    const int count = p.s0, m = p.s1, n = p.s2, rowBest = p.s4, state = p.s5, k = p.s6;
    __local double best[256];
    __local int place[256];
    const int t = get_local_id(0);
    const int line = GROUP * 16 + t / 16;
    const int member = min(line / m, count - 1);
    const int own = p.s3 + line * n;
    const int top = p.s3 + (member * m + k) * n;
    const int end = line < count * m && line % m > k && (int) x[state + 2 * member] > k ? n : 0;
    double multiplier = 0;
    if (end > 0 && k >= 0) {
        multiplier = x[own + k] / (x[top + k] == 0 ? 1 : x[top + k]);
    }
    double largest = -1;
    int index = min(k + 1, n - 1);
    for (int j = k + 1 + t % 16; j < end; j += 16) {
        double value = x[own + j];
        if (k >= 0) {
            value -= multiplier * x[top + j];
            x[own + j] = value;
        }
        if (fabs(value) > largest) {
            largest = fabs(value);
            index = j;
        }
    }
    best[t] = largest;
    place[t] = index;
    SYNC_ALL();
    if (end > 0 && t % 16 == 0) {
        keepBest(best, place, t, 16, 1);
        x[rowBest + 2 * line] = best[t];
        x[rowBest + 2 * line + 1] = place[t];
        if (k >= 0) {
            x[own + k] = multiplier;
        }
    }
}
