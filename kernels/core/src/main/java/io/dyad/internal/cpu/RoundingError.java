package io.dyad.internal.cpu;

/** What a sum or a product lost when it was rounded. That is a double itself, and exact unless it underflows. */
public final class RoundingError {
    private static final long LOW_BITS = (1L << 27) - 1;

    private RoundingError() {}

    /** a + b − sum, where sum is a + b rounded (Knuth). */
    public static double ofSum(double a, double b, double sum) {
        double fromB = sum - a;
        return (a - (sum - fromB)) + (b - fromB);
    }

    /** a·b − product, where product is a·b rounded, without an FMA (Dekker). */
    public static double ofProduct(double a, double b, double product) {
        double aHigh = highHalf(a);
        double bHigh = highHalf(b);
        double aLow = a - aHigh;
        double bLow = b - bHigh;
        return ((aHigh * bHigh - product) + aHigh * bLow + aLow * bHigh) + aLow * bLow;
    }

    /** Rounds to 26 bits as an integer, because the usual multiplication by 2²⁷ + 1 overflows on large numbers. */
    private static double highHalf(double x) {
        return Double.longBitsToDouble((Double.doubleToRawLongBits(x) + (LOW_BITS + 1) / 2) & ~LOW_BITS);
    }
}
