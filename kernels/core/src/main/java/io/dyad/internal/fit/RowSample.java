package io.dyad.internal.fit;

import io.dyad.internal.cpu.RowSwaps;
import io.dyad.internal.dense.Compute;
import io.dyad.internal.dense.Dense;
import io.dyad.internal.rank.NullVectorCheck;
import io.dyad.internal.rank.RankFactors;
import io.dyad.internal.rank.RankReduction;
import io.dyad.internal.rank.RankRequest;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The dependences among a tall matrix's columns, found in a few of its rows and then held against all. A row that contradicts one,
 * as that of a rare level does, joins the sample.
 *
 * @param rows the sample's
 * @param factors their reduction, under the design's scaling
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record RowSample(int[] rows, RankFactors factors) {
    /** The sample's rows for each column. At 2, random rows have a condition of about 6 (Marchenko and Pastur 1967). */
    private static final int ROWS_PER_COLUMN = 2;

    /** A sample of more than one row in so many saves too little. */
    private static final int LEAST_SAVING = 4;

    /** Each round takes a pass, and brings in a row for every vector that fails. More would cost what the whole reduction does. */
    private static final int ROUNDS = 4;

    private static final long SEED = 0x5EED;

    /**
     * Null if the matrix is too short, or the sample shows no dependence that holds.
     *
     * @param a the matrix as given
     */
    static @Nullable RowSample withDependences(Compute compute, Dense a, Design design, RankRequest request) {
        int size = ROWS_PER_COLUMN * a.columns;
        int stratum = a.rows / size;
        if (stratum < LEAST_SAVING) {
            return null;
        }
        // One at random from each stratum, since data is often sorted, or repeats with a period.
        SplittableRandom random = new SplittableRandom(SEED);
        int[] rows = IntStream.range(0, size)
                .map(k -> k * stratum + random.nextInt(stratum))
                .toArray();
        for (int round = 0; round < ROUNDS; round++) {
            Dense sample = a.select(rows, RowSwaps.identity(a.columns));
            RankFactors factors = RankReduction.run(compute.onHost(), sample, request, design.scaling());
            if (factors.rank == a.columns) {
                return null;
            }
            int[] failed = NullVectorCheck.worstRows(design.scaled(), factors);
            if (failed.length == 0) {
                return new RowSample(rows, factors);
            }
            int before = rows.length;
            rows = IntStream.concat(Arrays.stream(rows), Arrays.stream(failed))
                    .distinct()
                    .toArray();
            if (rows.length == before) {
                break;
            }
        }
        return null;
    }

    /** The reduction's basis rows, as the matrix counts them. */
    int[] basisRows() {
        return Arrays.stream(factors.basisRows()).map(k -> rows[k]).toArray();
    }
}
