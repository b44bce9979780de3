// Systems of order up to SIZE, with a row in each thread's registers. Rows never move: a swap changes their positions.
// Registers cannot be indexed, so each step turns the row by one place, and the pivot's column is always r[0].
// Global memory is read and written once, by consecutive threads, through a tile of SLICE columns.

// Whole members, and whole waves.
#define THREADS (SIZE % 3 == 0 ? 192 : 128)
#define SLICE (SIZE < 8 ? SIZE : 8)
// An odd pitch keeps a column's entries in different banks.
#define PITCH (SLICE + 1)
// Runs a statement on the registers r[first + j] of the slice that starts at column s, if one does.
#define IN_SLICE(s) \
    UNROLL for (int first = 0; first < SIZE; first += SLICE) if (first == (s)) UNROLL for (int j = 0; j < SLICE; j++)
// Copies that slice to the tile, where it can be indexed.
#define PARK(s) IN_SLICE(s) tile[own + j] = r[first + j]

KERNEL(solveSmall, THREADS) {
    const int count = p.s0, n = p.s1, a = p.s2, aByRows = p.s3, pivots = p.s4, statuses = p.s5, rule = p.s6;
    const int b = p.s7, bByRows = p.s8, answers = p.s9, sides = p.sa, factor = p.sb, keep = p.sc, judged = p.sd;
    __local double tile[THREADS * PITCH];
    __local double shared[THREADS];
    __local double best[THREADS];
    __local int place[THREADS];
    __local double numbers[RULE];
    const int t = get_local_id(0);
    const int row = t % SIZE, top = t - row, own = t * PITCH;
    const int firstMember = GROUP * (THREADS / SIZE);
    const int member = firstMember + t / SIZE;
    const bool live = member < count && row < n;
    // Once it is factored, a row ends at the last register.
    const int lead = SIZE - n;

    double r[SIZE] = {0};
    ROLLED for (int s = 0; s < SIZE; s += SLICE) {
        for (int q = 0; q < SLICE; q++) {
            const int line = aByRows ? (t + THREADS * q) / SLICE : t, j = aByRows ? t % SLICE : q;
            const int owner = firstMember + line / SIZE, i = line % SIZE, column = s + j - (factor ? 0 : lead);
            const bool inside = owner < count && i < n && column >= 0 && column < n;
            tile[line * PITCH + j] = inside ? x[a + owner * n * n + (aByRows ? i * n + column : column * n + i)] : 0;
        }
        SYNC_LOCAL();
        IN_SLICE(s) r[first + j] = tile[own + j];
        SYNC_LOCAL();
    }

    // Times zero, an entry that is not finite gives NaN, which the sum carries on.
    double largest = 0, poison = 0;
    UNROLL for (int j = 0; j < SIZE; j++) {
        largest = fmax(largest, fabs(r[j]));
        poison += r[j] * 0.0;
    }
    shared[t] = largest + poison;
    if (t < RULE) {
        numbers[t] = factor && judged ? x[rule + t] : 0;
    }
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
    int aboveFloor = status;
    SYNC_LOCAL();

    int position = row, swap = row;
    // The largest magnitude in U's column with this thread's number.
    double columnSize = 0;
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
        status = judgePivot(status, pivot, numbers[ABSOLUTE] + numbers[RELATIVE] * largest);
        aboveFloor = judgePivot(aboveFloor, pivot, numbers[FLOOR] * largest);
        columnSize = row >= k ? fmax(columnSize, fabs(shared[top + row - k])) : columnSize;
        const double multiplier = position > k ? r[0] / (pivot == 0 ? 1 : pivot) : 0;
        const double finished = position > k ? multiplier : r[0];
        UNROLL for (int j = 1; j < SIZE; j++) r[j - 1] = r[j] - multiplier * shared[top + j];
        r[SIZE - 1] = finished;
    }

    // The stages of io.dyad.internal.cpu.FirstLook. Its probe is one more side, if the pivots leave any of the group open.
    const int diagonal = lead + position;
    const double most = numbers[MOST_MAGNIFIED];
    const bool open = live && most > 0 && status == SINGULAR && aboveFloor == OK;
    int doubt = live && most > 0 && columnSize > numbers[HARMFUL] * largest;
    status = open ? OK : status;
    SYNC_LOCAL();
    shared[top + (lead + row) % SIZE] = live ? 1 / columnSize : 0;
    place[t] = open;
    SYNC_LOCAL();
    int probes = 0;
    ROLLED for (int k = 0; k < THREADS; k += SIZE) probes |= place[k];
    const double bound = most * shared[top + diagonal % SIZE];
    double ownTerms = 0;
    ROLLED for (int c = 0; c < SIZE * probes; c++) {
        PARK(c);
        ownTerms += c >= diagonal ? fabs(tile[own + c % SLICE]) * shared[top + c] : 0;
    }
    best[top + diagonal % SIZE] = ownTerms;
    SYNC_LOCAL();
    double terms = most * numbers[FLOOR] + ownTerms;
    ROLLED for (int c = 0; c < SIZE * probes; c++) {
        PARK(c);
        terms += c < diagonal ? fabs(tile[own + c % SLICE]) * best[top + c] : 0;
    }

    const int answer = answers + (member * n + position) * sides;
    double sidePoison = 0, answerPoison = 0;
    ROLLED for (int side = -probes;; side++) {
        SYNC_LOCAL();
        if (side == sides) {
            break;
        }
        const bool solves = live && side >= 0;
        double y = solves ? x[b + member * n * sides + (bByRows ? origin * sides + side : side * n + origin)] : 0;
        terms = side < 0 ? terms : 0;
        sidePoison += y * 0.0;
        SYNC_ALL();
        ROLLED for (int c = 0; c < SIZE; c++) {
            PARK(c);
            if (diagonal == c) {
                y = away(y, terms);
                shared[top + c] = y;
            }
            SYNC_LOCAL();
            y -= c >= lead && diagonal > c ? tile[own + c % SLICE] * shared[top + c] : 0;
        }
        terms = side < 0 ? fabs(y) : 0;
        y = side < 0 ? 0 : y;
        ROLLED for (int c = SIZE - 1; c >= 0; c--) {
            PARK(c + 1 - SLICE);
            if (diagonal == c) {
                y = away(y, terms) / tile[own + c % SLICE];
                best[top + c] = y;
            }
            SYNC_LOCAL();
            y -= diagonal < c ? tile[own + c % SLICE] * best[top + c] : 0;
        }
        doubt |= side < 0 && open && !(fabs(y) < bound);
        if (solves) {
            answerPoison += y * 0.0;
            x[answer + side] = y;
        }
    }

    shared[t] = sidePoison;
    best[t] = answerPoison;
    place[t] = doubt;
    SYNC_ALL();
    if (live && judged && position == 0) {
        for (int k = 0; k < n; k++) {
            sidePoison += shared[top + k];
            answerPoison += best[top + k];
            doubt |= place[top + k];
        }
        status = status == OK && doubt ? SINGULAR : status;
        if (sides > 0 && (status != OK || answerPoison != 0)) {
            x[answer] = mark(status, sidePoison == 0);
        }
        if (keep) {
            x[statuses + member] = status;
        }
    }

    if (live && keep) {
        x[pivots + member * n + row] = swap;
    }
    SYNC_LOCAL();
    place[t] = position;
    ROLLED for (int s = 0; s < SIZE * keep; s += SLICE) {
        PARK(s);
        SYNC_LOCAL();
        for (int q = 0; q < SLICE; q++) {
            const int line = (t + THREADS * q) / SLICE, owner = firstMember + line / SIZE, column = s + t % SLICE - lead;
            if (owner < count && place[line] < n && column >= 0) {
                x[a + (owner * n + place[line]) * n + column] = tile[line * PITCH + t % SLICE];
            }
        }
        SYNC_LOCAL();
    }
}
