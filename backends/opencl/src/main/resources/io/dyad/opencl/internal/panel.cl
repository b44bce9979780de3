// A panel of up to SIZE rows and 32 columns, in the registers of one group, with rows that turn and are relabelled as in
// small.cl. Where the registers cannot hold it all, it goes WIDTH columns at a time.

#define THREADS (SIZE < 256 ? SIZE : 256)
#define ROWS (SIZE / THREADS)
#define WIDTH (ROWS <= 2 ? 32 : 64 / ROWS)
#define HELD (ROWS * WIDTH)
// The pivot rows that later columns need.
#define KEPT (WIDTH < 32 ? WIDTH : 1)

KERNEL(factorPanel, THREADS) {
    const int m = p.s0, n = p.s1, steps = p.s4, left = p.s5, right = p.s6, earlier = p.s7;
    __local double tile[THREADS * 9];
    __local double shared[WIDTH];
    __local double lower[KEPT * KEPT];
    __local double upper[KEPT * (33 - WIDTH)];
    __local int swaps[WIDTH];
    __local int place[THREADS];
    const int t = get_local_id(0);
    const int a = p.s2 + GROUP * m * n, pivots = p.s3 + GROUP * steps;

    ROLLED for (int first = left; first < right; first += WIDTH) {
        const int height = m - first, width = min(WIDTH, right - first), later = WIDTH < 32 ? right - first - width : 0;
        const int corner = a + first * (n + 1);
        double r[HELD] = {0};
        ROLLED for (int s = 0; s < HELD; s += 8) {
            for (int line = t / 8; line < THREADS; line += THREADS / 8) {
                const int i = s / WIDTH * THREADS + line, column = s % WIDTH + t % 8;
                tile[line * 9 + t % 8] = i < height && column < width ? x[corner + i * n + column] : 0;
            }
            SYNC_LOCAL();
            UNROLL for (int j = 0; j < HELD - 8; j++) r[j] = r[j + 8];
            UNROLL for (int j = 0; j < 8; j++) r[HELD - 8 + j] = tile[t * 9 + j];
            SYNC_LOCAL();
        }

        int position[ROWS];
        UNROLL for (int q = 0; q < ROWS; q++) position[q] = q * THREADS + t;
        ROLLED for (int k = 0; k < width; k++) {
            double largest = -1;
            int candidate = 0;
            UNROLL for (int q = 0; q < ROWS; q++) {
                const double magnitude = position[q] >= k && position[q] < height ? claim(r[q * WIDTH]) : -1;
                if (magnitude > largest || (magnitude == largest && position[q] < candidate)) {
                    largest = magnitude;
                    candidate = position[q];
                }
            }
            const int chosen = vote(largest, candidate, THREADS, tile, place);
            UNROLL for (int q = 0; q < ROWS; q++) {
                if (position[q] == chosen) {
                    UNROLL for (int j = 0; j < WIDTH; j++) shared[j] = j < WIDTH - k ? r[q * WIDTH + j] : 0;
                    UNROLL for (int j = 0; j < KEPT; j++) lower[k % KEPT * KEPT + j] = r[q * WIDTH + j];
                    swaps[k] = chosen;
                    x[pivots + first + k] = first + chosen;
                }
            }
            SYNC_LOCAL();
            const double divisor = shared[0] == 0 ? 1 : shared[0];
            UNROLL for (int q = 0; q < ROWS; q++) {
                position[q] = relabel(position[q], k, chosen);
                const double multiplier = position[q] > k ? r[q * WIDTH] / divisor : 0;
                const double finished = position[q] > k ? multiplier : r[q * WIDTH];
                UNROLL for (int j = 1; j < WIDTH; j++) r[q * WIDTH + j - 1] = r[q * WIDTH + j] - multiplier * shared[j];
                r[q * WIDTH + WIDTH - 1] = finished;
            }
        }

        for (int j = left - first - earlier + t; j < left - first; j += THREADS) {
            for (int k = 0; k < width; k++) exchange(x, corner + k * n + j, corner + swaps[k] * n + j);
        }
        // The panel's other columns get the swaps too, and the later ones their rows of U, a thread to a column.
        const int beside = left + t - first;
        const int swapped = left + t < right && (beside < 0 || beside >= width) ? width : 0;
        for (int k = 0; k < swapped; k++) {
            exchange(x, corner + k * n + beside, corner + swaps[k] * n + beside);
        }
        for (int k = 0; k < (min(beside, later) > 0 ? swapped : 0); k++) {
            double value = x[corner + k * n + beside];
            for (int i = 0; i < k; i++) {
                value -= lower[k * KEPT + WIDTH - k + i] * upper[i * later + beside - width];
            }
            upper[k * later + beside - width] = value;
            x[corner + k * n + beside] = value;
        }
        SYNC_ALL();

        // Each slice of multipliers updates the later columns on its way out.
        ROLLED for (int s = 0; s < HELD; s += 8) {
            UNROLL for (int j = 0; j < 8; j++) tile[t * 9 + j] = r[j];
            UNROLL for (int j = 0; j < HELD - 8; j++) r[j] = r[j + 8];
            UNROLL for (int q = 0; q < ROWS; q++) {
                if (q == s / WIDTH) {
                    place[t] = position[q];
                }
            }
            SYNC_LOCAL();
            for (int line = t / 8; line < THREADS; line += THREADS / 8) {
                const int i = place[line], column = s % WIDTH + t % 8 - (WIDTH - width);
                if (i < height && column >= 0) {
                    x[corner + i * n + column] = tile[line * 9 + t % 8];
                }
                for (int j = t % 8; j < (i >= width && i < height ? later : 0); j += 8) {
                    double value = x[corner + i * n + width + j];
                    for (int k = 0; k < 8; k++) {
                        value -= tile[line * 9 + k] * upper[(s % WIDTH + k) * later + j];
                    }
                    x[corner + i * n + width + j] = value;
                }
            }
            SYNC_ALL();
        }
    }
}
