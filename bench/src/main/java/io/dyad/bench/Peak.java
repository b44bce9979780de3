package io.dyad.bench;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** One core's FMA peak: twelve independent chains in registers, which touch no memory. */
final class Peak {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int ROUNDS = 1 << 10;
    private static final int CHAINS = 12;

    private Peak() {}

    static Contender create() {
        double[] values = Inputs.random(6, (CHAINS + 1) * SPECIES.length());
        double[] sums = new double[SPECIES.length()];
        return () -> {
            for (long done = 0; done < Results.PEAK_FLOPS; done += 2L * ROUNDS * CHAINS * SPECIES.length()) {
                chains(values, sums);
            }
            return sums;
        };
    }

    private static void chains(double[] values, double[] sums) {
        int lanes = SPECIES.length();
        DoubleVector x = DoubleVector.fromArray(SPECIES, values, CHAINS * lanes);
        DoubleVector a = DoubleVector.fromArray(SPECIES, values, 0),
                b = a.add(x),
                c = b.add(x),
                d = c.add(x),
                e = d.add(x),
                f = e.add(x);
        DoubleVector g = f.add(x), h = g.add(x), i = h.add(x), j = i.add(x), k = j.add(x), l = k.add(x);
        for (int round = 0; round < ROUNDS; round++) {
            a = x.fma(x, a);
            b = x.fma(x, b);
            c = x.fma(x, c);
            d = x.fma(x, d);
            e = x.fma(x, e);
            f = x.fma(x, f);
            g = x.fma(x, g);
            h = x.fma(x, h);
            i = x.fma(x, i);
            j = x.fma(x, j);
            k = x.fma(x, k);
            l = x.fma(x, l);
        }
        a.add(b)
                .add(c)
                .add(d)
                .add(e)
                .add(f)
                .add(g)
                .add(h)
                .add(i)
                .add(j)
                .add(k)
                .add(l)
                .intoArray(sums, 0);
    }
}
