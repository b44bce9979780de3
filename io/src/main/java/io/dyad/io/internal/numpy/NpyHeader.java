package io.dyad.io.internal.numpy;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Origin;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The header of a NumPy {@code .npy} file, versions 1 to 3, and the decoding of its element type. */
public final class NpyHeader {
    public static final int MAX_LENGTH = 1 << 16;
    public static final String MAGIC = "\u0093NUMPY";

    private static final Pattern TYPE =
            Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([<>|=]?)([a-zA-Z?])(\\d{0,4})[^'\"]*['\"]|(\\[))");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE =
            Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(\\s*((?:\\d{1,18}L?\\s*(?:,\\s*|(?=\\)))){0,64})\\)");
    private static final Set<String> SUPPORTED =
            Set.of("f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1", "c8", "c16");

    public final long[] shape;
    public final boolean fortranOrder;
    public final int width;
    public final ByteOrder order;

    /** The bytes before the data. */
    public final int length;

    private final String code;
    private final char kind;

    /** Refuses elements that are not numbers, and complex ones unless those are taken. */
    public static NpyHeader read(Origin origin, InputStream bytes, boolean takesComplex) throws IOException {
        NpyHeader header = new NpyHeader(origin, bytes);
        if (header.isComplex() && !takesComplex) {
            throw origin.error("the array holds complex numbers" + Entries.READ_COMPLEX + ", or NpyReader.openComplex");
        }
        Optional<String> what = header.unsupported();
        if (what.isPresent()) {
            throw origin.error(
                    "the array holds " + what.get() + "; save it with a float or integer type of up to 64 bits");
        }
        return header;
    }

    /** Takes any type of element. */
    NpyHeader(Origin origin, InputStream bytes) throws IOException {
        byte[] start = bytes.readNBytes(8);
        if (start.length < 8 || !new String(start, StandardCharsets.ISO_8859_1).startsWith(MAGIC)) {
            throw origin.error("this is not a .npy file: it does not start as one");
        }
        if (start[6] < 1 || start[6] > 3) {
            throw origin.error("the .npy version is " + (start[6] & 0xFF) + ", and only 1 to 3 are known");
        }
        int sizeBytes = start[6] == 1 ? 2 : 4;
        long size = ByteBuffer.wrap(Arrays.copyOf(read(origin, bytes, sizeBytes), 8))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getLong();
        if (size > MAX_LENGTH) {
            throw origin.error("the header claims " + size + " bytes, past the limit of " + MAX_LENGTH);
        }
        length = start.length + sizeBytes + (int) size;
        String text = new String(read(origin, bytes, (int) size), StandardCharsets.ISO_8859_1);
        Matcher type = find(origin, TYPE, text, "descr");
        code = type.group(4) != null ? "V" : type.group(2) + type.group(3);
        kind = code.charAt(0);
        width = SUPPORTED.contains(code) ? Integer.parseInt(code.substring(1)) : 0;
        order = ">".equals(type.group(1)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        fortranOrder = find(origin, ORDER, text, "fortran_order").group(1).equals("True");
        shape = Pattern.compile("\\d+")
                .matcher(find(origin, SHAPE, text, "shape").group(1))
                .results()
                .mapToLong(number -> Long.parseLong(number.group()))
                .toArray();
    }

    boolean isComplex() {
        return kind == 'c' && width > 0;
    }

    /** What the elements are, if they cannot be read. */
    Optional<String> unsupported() {
        return SUPPORTED.contains(code)
                ? Optional.empty()
                : Optional.of(
                        switch (kind) {
                            case 'O' -> "Python objects, which are never unpickled";
                            case 'c' -> "complex numbers in extended precision";
                            case 'V' -> "records";
                            default -> "elements of type " + Origin.quote(code);
                        });
    }

    private static byte[] read(Origin origin, InputStream bytes, int count) throws IOException {
        byte[] read = bytes.readNBytes(count);
        if (read.length < count) {
            throw origin.error("the file is truncated inside its header");
        }
        return read;
    }

    private static Matcher find(Origin origin, Pattern pattern, String text, String key) throws MatrixFormatException {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.find()) {
            throw origin.error("the header has no valid '" + key + "'");
        }
        return matcher;
    }

    /** A version 1 header for little-endian doubles or pairs of them in C order, padded to 64 bytes as NumPy's are. */
    public static byte[] forDoubles(long[] shape, boolean complex) {
        String dictionary = "{'descr': '<" + (complex ? "c16" : "f8") + "', 'fortran_order': False, 'shape': "
                + describe(shape) + ", }";
        String text = dictionary + " ".repeat(63 - (10 + dictionary.length()) % 64) + "\n";
        return (MAGIC + "\1\0" + (char) (text.length() & 0xFF) + (char) (text.length() >> 8) + text)
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    public static String describe(long[] shape) {
        return Arrays.stream(shape)
                .mapToObj(Long::toString)
                .collect(Collectors.joining(", ", "(", shape.length == 1 ? ",)" : ")"));
    }

    /** Refuses data of another length than the shape gives. */
    public void requireDataLength(Origin origin, long actual) throws MatrixFormatException {
        BigInteger needed = Arrays.stream(shape)
                .mapToObj(BigInteger::valueOf)
                .reduce(BigInteger.valueOf(width), BigInteger::multiply);
        int difference = BigInteger.valueOf(actual).compareTo(needed);
        if (difference != 0) {
            throw origin.error((difference < 0 ? "the file is truncated" : "the file is too long") + ": shape "
                    + describe(shape) + " needs " + needed + " bytes of data, but there are " + actual);
        }
    }

    /** Whether some elements have no exact double. */
    public boolean isWideInteger() {
        return width == 8 && kind != 'f' && kind != 'c';
    }

    public BigInteger nextWideInteger(ByteBuffer data) {
        long bits = data.getLong();
        return kind == 'i' ? BigInteger.valueOf(bits) : new BigInteger(Long.toUnsignedString(bits));
    }

    /** Decodes as many elements as the buffer has, into places {@code step} apart. */
    public void decode(ByteBuffer data, double[] into, int at, int step) {
        if (kind == 'f' && width == 8 && step == 1) {
            data.asDoubleBuffer().get(into, at, data.remaining() / width);
            return;
        }
        for (; data.hasRemaining(); at += step) {
            into[at] = next(data);
        }
    }

    /** The same into pairs of real and imaginary parts, which are counted as one place each. */
    public void decodePairs(ByteBuffer data, double[] into, int at, int step) {
        for (; data.hasRemaining(); at += step) {
            into[2 * at] = next(data);
            into[2 * at + 1] = kind == 'c' ? next(data) : 0;
        }
    }

    /** An element, or one part of a complex one. */
    public double next(ByteBuffer data) {
        if (kind == 'c') {
            return width == 16 ? data.getDouble() : data.getFloat();
        }
        if (kind == 'f') {
            return width == 8 ? data.getDouble() : width == 4 ? data.getFloat() : half(data.getShort());
        }
        if (width == 8) {
            return nextWideInteger(data).doubleValue();
        }
        long signed = width == 4 ? data.getInt() : width == 2 ? data.getShort() : data.get();
        return (double) (kind == 'i' ? signed : signed & ((1L << (8 * width)) - 1));
    }

    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1F;
        int fraction = bits & 0x3FF;
        double magnitude = exponent == 0x1F
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(1, exponent) - 25);
        return bits < 0 ? -magnitude : magnitude;
    }

    /** The spacing of the elements at one, once they are doubles. */
    public double epsilon() {
        return code.equals("f2") ? 0x1p-10 : code.equals("f4") || code.equals("c8") ? Math.ulp(1f) : Math.ulp(1.0);
    }
}
