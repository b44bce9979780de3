package io.dyad.io.internal.matlab;

import io.dyad.io.MatrixFormatException;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.source.Variables;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5Reader.EntryFilter;
import us.hebi.matlab.mat.format.Mat5Reader.EntryHeader;
import us.hebi.matlab.mat.types.MatlabType;

/** Lists a MAT file's variables as they pass, and lets the library read the wanted one alone, within the limits. */
final class MatIndex implements EntryFilter, BufferAllocator {
    private static final Set<MatlabType> NOT_NUMBERS = EnumSet.of(
            MatlabType.Cell,
            MatlabType.Structure,
            MatlabType.Object,
            MatlabType.Character,
            MatlabType.Function,
            MatlabType.Opaque);

    final Variables variables;
    private final Origin origin;
    private final int bytesEach;
    private final boolean takesComplex;
    private boolean reading;
    private long allocated;
    private String lastName = "";
    private boolean maybeSparse;

    /** It waits until the variable turns out to be the chosen one. */
    private @Nullable MatrixFormatException tooLarge;

    MatIndex(Input input, int bytesEach) {
        variables = new Variables(input);
        origin = input.origin;
        this.bytesEach = bytesEach;
        takesComplex = input.choices.complex();
    }

    boolean isReading() {
        return reading;
    }

    @Override
    public boolean isAccepted(EntryHeader header) {
        reading = false;
        String name = header.getName();
        lastName = Origin.shown(name);
        maybeSparse = header.getType() == MatlabType.Sparse || header.isLogical();
        int[] sizes = header.getDimensions();
        String shape = Arrays.stream(sizes)
                .limit(Long.SIZE)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining("x"));
        if (NOT_NUMBERS.contains(header.getType())) {
            variables.addOther(name, "of class " + header.getType());
        } else if (header.isComplex() && !takesComplex) {
            variables.addComplex(name, "complex");
        } else if (sizes.length > 2 || sizes[0] < 0 || sizes[1] < 0) {
            variables.addOther(name, "an array of shape " + shape);
        } else {
            reading = variables.wants(name) && fits(sizes[0], sizes[1]);
            unchecked(() -> variables.addMatrix(name, shape));
        }
        return reading;
    }

    private boolean fits(int rows, int columns) {
        try {
            // The library holds a copy of its own.
            origin.requireRoom(0, rows, columns, bytesEach + Double.BYTES);
            return true;
        } catch (MatrixFormatException e) {
            tooLarge = e;
            return false;
        }
    }

    /** The library also fails on sound sparse matrices of Octave's: logical ones, and those with spare room. */
    String damage() {
        return "the MAT file is damaged or truncated" + (lastName.isEmpty() ? "" : ", at or after " + lastName)
                + (reading && maybeSparse ? "; if that is sparse, save it as full(" + lastName + ") or as text" : "");
    }

    String choose() throws MatrixFormatException {
        String name = variables.choose();
        if (tooLarge != null) {
            throw tooLarge;
        }
        return name;
    }

    @Override
    public ByteBuffer allocate(int bytes) {
        allocated += Integer.toUnsignedLong(bytes);
        unchecked(() -> origin.requireHeap(0, "the data", allocated));
        return ByteBuffer.allocate(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {
        // It is on the heap.
    }

    private interface Check {
        void run() throws MatrixFormatException;
    }

    private static void unchecked(Check check) {
        try {
            check.run();
        } catch (MatrixFormatException e) {
            throw new UncheckedIOException(e);
        }
    }
}
