// Systems of order up to SIZE, with a row in each thread's registers. Rows never move: a swap changes their positions.
// Registers cannot be indexed, so each step turns the row by one place, and the pivot's column is always r[0].
// Global memory is read and written once, by consecutive threads, through a tile of SLICE columns.

#define SLICE (SIZE < 8 ? SIZE : 8)
// An odd pitch keeps a column's entries in different banks.
#define PITCH (SLICE + 1)

KERNEL(solveSmall, 128) {
    const int count = p.s0, n = p.s1, a = p.s2, aByRows = p.s3, pivots = p.s4, statuses = p.s5, rule = p.s6;
    const int b = p.s7, bByRows = p.s8, answers = p.s9, sides = p.sa, factor = p.sb, keep = p.sc, judged = p.sd;
    __local double tile[128 * PITCH];
    __local double shared[128];
    __local double best[128];
    __local int place[128];
    const int t = get_local_id(0);
    const int row = t % SIZE, top = t - row, own = t * PITCH;
    const int firstMember = get_group_id(0) * (128 / SIZE);
    const int member = firstMember + t / SIZE;
    const bool live = member < count && row < n;
    // Once it is factored, a row ends at the last register.
    const int lead = SIZE - n;

    double r[SIZE] = {0};
    ROLLED for (int s = 0; s < SIZE; s += SLICE) {
        for (int q = 0; q < SLICE; q++) {
            const int line = aByRows ? (t + 128 * q) / SLICE : t, j = aByRows ? t % SLICE : q;
            const int owner = firstMember + line / SIZE, i = line % SIZE, column = s + j - (factor ? 0 : lead);
            const bool inside = owner < count && i < n && column >= 0 && column < n;
            tile[line * PITCH + j] = inside ? x[a + owner * n * n + (aByRows ? i * n + column : column * n + i)] : 0;
        }
        SYNC_LOCAL();
        UNROLL for (int j = 0; j < SIZE - SLICE; j++) r[j] = r[j + SLICE];
        UNROLL for (int j = 0; j < SLICE; j++) r[SIZE - SLICE + j] = tile[own + j];
        SYNC_LOCAL();
    }

    // Times zero, an entry that is not finite gives NaN, which the sum carries on.
    double largest = 0, poison = 0;
    UNROLL for (int j = 0; j < SIZE; j++) {
        largest = fmax(largest, fabs(r[j]));
        poison += r[j] * 0.0;
    }
    shared[t] = largest + poison;
    best[t] = t < 2 * factor * judged ? x[rule + t] : 0;
    place[t] = live && !factor ? (int) x[pivots + member * n + row] : row;
    SYNC_LOCAL();
    // The row of the right side that belongs to this thread's row.
    int origin = row;
    for (int k = n - 1; k >= 0; k--) {
        largest = fmax(largest, shared[top + k]);
        poison += shared[top + k] * 0.0;
        origin = relabel(origin, k, place[top + k]);
    }
    int status = !factor && judged && live ? (int) x[statuses + member] : poison == 0 ? OK : NON_FINITE;
    const double tolerance = best[1] + best[0] * largest;
    SYNC_LOCAL();

    int position = row, swap = row;
    ROLLED for (int k = 0;; k++) {
        const int chosen = vote(live && position >= k ? claim(r[0]) : -1, position, SIZE, best, place);
        // Leaving after a barrier spares PoCL from compiling all that follows twice.
        if (k == n * factor) {
            break;
        }
        if (position == chosen) {
            // The zeros spare the finished columns.
            UNROLL for (int j = 0; j < SIZE; j++) shared[top + j] = j < SIZE - k ? r[j] : 0;
        }
        SYNC_LOCAL();
        position = relabel(position, k, chosen);
        swap = row == k ? chosen : swap;
        const double pivot = shared[top];
        status = judgePivot(status, pivot, tolerance);
        const double multiplier = position > k ? r[0] / (pivot == 0 ? 1 : pivot) : 0;
        const double finished = position > k ? multiplier : r[0];
        UNROLL for (int j = 1; j < SIZE; j++) r[j - 1] = r[j] - multiplier * shared[top + j];
        r[SIZE - 1] = finished;
    }

    // Substitution parks a slice of the row in the tile, where it can be indexed.
    const int answer = answers + (member * n + position) * sides, diagonal = lead + position;
    double sidePoison = 0, answerPoison = 0;
    ROLLED for (int side = 0;; side++) {
        SYNC_LOCAL();
        if (side == sides) {
            break;
        }
        double y = live ? x[b + member * n * sides + (bByRows ? origin * sides + side : side * n + origin)] : 0;
        sidePoison += y * 0.0;
        SYNC_ALL();
        ROLLED for (int c = 0; c < SIZE; c++) {
            if (c % SLICE == 0) {
                UNROLL for (int j = 0; j < SLICE; j++) tile[own + j] = r[j];
                UNROLL for (int j = 0; j < SIZE - SLICE; j++) r[j] = r[j + SLICE];
                UNROLL for (int j = 0; j < SLICE; j++) r[SIZE - SLICE + j] = tile[own + j];
            }
            if (diagonal == c) {
                shared[top + c] = y;
            }
            SYNC_LOCAL();
            y -= c >= lead && diagonal > c ? tile[own + c % SLICE] * shared[top + c] : 0;
        }
        ROLLED for (int c = SIZE - 1; c >= 0; c--) {
            if (c % SLICE == SLICE - 1) {
                UNROLL for (int j = 0; j < SLICE; j++) tile[own + j] = r[SIZE - SLICE + j];
                UNROLL for (int j = SIZE - 1; j >= SLICE; j--) r[j] = r[j - SLICE];
                UNROLL for (int j = 0; j < SLICE; j++) r[j] = tile[own + j];
            }
            if (diagonal == c) {
                y /= tile[own + c % SLICE];
                best[top + c] = y;
            }
            SYNC_LOCAL();
            y -= diagonal < c ? tile[own + c % SLICE] * best[top + c] : 0;
        }
        answerPoison += y * 0.0;
        if (live) {
            x[answer + side] = y;
        }
    }

    shared[t] = sidePoison;
    best[t] = answerPoison;
    SYNC_ALL();
    if (live && judged && sides > 0 && position == 0) {
        for (int k = 0; k < n; k++) {
            sidePoison += shared[top + k];
            answerPoison += best[top + k];
        }
        if (status != OK || answerPoison != 0) {
            x[answer] = mark(status, sidePoison == 0);
        }
    }

    if (live && keep) {
        x[pivots + member * n + row] = swap;
    }
    if (live && keep && judged && row == 0) {
        x[statuses + member] = status;
    }
    place[t] = position;
    ROLLED for (int s = 0; s < SIZE * keep; s += SLICE) {
        UNROLL for (int j = 0; j < SLICE; j++) tile[own + j] = r[j];
        UNROLL for (int j = 0; j < SIZE - SLICE; j++) r[j] = r[j + SLICE];
        SYNC_LOCAL();
        for (int q = 0; q < SLICE; q++) {
            const int line = (t + 128 * q) / SLICE, owner = firstMember + line / SIZE, column = s + t % SLICE - lead;
            if (owner < count && place[line] < n && column >= 0) {
                x[a + (owner * n + place[line]) * n + column] = tile[line * PITCH + t % SLICE];
            }
        }
        SYNC_LOCAL();
    }
}
