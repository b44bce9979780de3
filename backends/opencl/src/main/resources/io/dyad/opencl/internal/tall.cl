// One step on a strip of up to 8 columns that is too tall for one group. Groups cannot wait for each other, so each leaves
// its candidate for the next pivot in a slot, with that row's entries, and the next launch chooses among them. A last slot
// has the row that the pivot's will change places with. Two sets of slots take turns.

#define SLOT 10

KERNEL(factorColumn, 256) {
    const int m = p.s0, n = p.s1, steps = p.s4, first = p.s5, width = p.s6, k = p.s7;
    __local double tile[256 * 9];
    __local double shared[8];
    __local double best[256];
    __local int place[256];
    const int t = get_local_id(0);
    const int height = m - first, groups = (height + 255) / 256;
    const int member = GROUP / groups, group = GROUP % groups;
    const int corner = p.s2 + member * m * n + first * (n + 1), base = group * 256;
    const int read = p.s8 + (2 * member + (k & 1)) * (groups + 1) * SLOT;
    const int written = p.s8 + (2 * member + 1 - (k & 1)) * (groups + 1) * SLOT;

    double largest = -1;
    int candidate = 0;
    for (int g = t; g < (k < 0 ? 0 : groups); g += 256) {
        if (x[read + g * SLOT] > largest) {
            largest = x[read + g * SLOT];
            candidate = g;
        }
    }
    const int winner = read + vote(largest, candidate, 256, best, place) * SLOT;
    const int chosen = k < 0 ? -1 : (int) x[winner + 1];
    if (t < width && k >= 0) {
        shared[t] = x[winner + 2 + t];
    }
    if (base + t == k) {
        x[p.s3 + member * steps + first + k] = first + chosen;
    }
    const int lines = t % 8 < width ? min(256, height - base) : 0;
    for (int line = t / 8; line < lines; line += 32) {
        const int i = base + line;
        tile[line * 9 + t % 8] = x[(i == k ? winner + 2 : i == chosen ? read + groups * SLOT + 2 : corner + i * n) + t % 8];
    }
    SYNC_LOCAL();

    const bool below = base + t > k && base + t < height;
    if (below && k >= 0) {
        const double multiplier = tile[t * 9 + k] / (shared[k] == 0 ? 1 : shared[k]);
        tile[t * 9 + k] = multiplier;
        for (int j = k + 1; j < width; j++) {
            tile[t * 9 + j] -= multiplier * shared[j];
        }
    }
    const double magnitude = below && k + 1 < width ? claim(tile[t * 9 + k + 1]) : -1;
    const int next = vote(magnitude, t, 256, best, place);

    for (int line = t / 8; line < (k < 0 ? 0 : lines); line += 32) {
        x[corner + (base + line) * n + t % 8] = tile[line * 9 + t % 8];
    }
    if (t == next) {
        x[written + group * SLOT] = magnitude;
        x[written + group * SLOT + 1] = base + t;
    }
    if (t < width) {
        x[written + group * SLOT + 2 + t] = tile[next * 9 + t];
    }
    if (base + t < width) {
        x[written + groups * SLOT + 2 + t] = tile[(k + 1) * 9 + t];
    }
}
