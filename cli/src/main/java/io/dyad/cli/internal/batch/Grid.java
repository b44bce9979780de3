package io.dyad.cli.internal.batch;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The leading dimensions of a stack, whose members are numbered in C order. With none it has one member. */
final class Grid {
    private final long[] sizes;
    private final long count;

    /** Writes one member's value. */
    interface Cell {
        void write(long member) throws IOException;
    }

    Grid(long... sizes) {
        this.sizes = sizes.clone();
        count = Arrays.stream(sizes).reduce(1, Math::multiplyExact);
    }

    long count() {
        return count;
    }

    /** The shape of an array with a member of this shape at each place. */
    long[] shapeWith(long... member) {
        long[] shape = Arrays.copyOf(sizes, sizes.length + member.length);
        System.arraycopy(member, 0, shape, sizes.length, member.length);
        return shape;
    }

    /** NumPy's rule: from the last dimension back, sizes agree or one of them is 1. Null if they do not. */
    @Nullable
    Grid broadcast(Grid other) {
        long[] both = new long[Math.max(sizes.length, other.sizes.length)];
        for (int back = 1; back <= both.length; back++) {
            long own = fromLast(back);
            long its = other.fromLast(back);
            if (own != its && own != 1 && its != 1) {
                return null;
            }
            both[both.length - back] = own == 1 ? its : own;
        }
        return new Grid(both);
    }

    /** The member of this grid that serves a member of one that it was broadcast to. */
    long source(Grid broadcast, long member) {
        long source = 0;
        long step = 1;
        for (int back = 1; back <= sizes.length; back++) {
            source += member % broadcast.fromLast(back) % fromLast(back) * step;
            step *= fromLast(back);
            member /= broadcast.fromLast(back);
        }
        return source;
    }

    private long fromLast(int back) {
        return back > sizes.length ? 1 : sizes[sizes.length - back];
    }

    /** A member's place for people, counted from 1. */
    String name(long member) {
        long[] place = new long[Math.max(1, sizes.length)];
        for (int back = 1; back <= place.length; back++) {
            place[place.length - back] = member % fromLast(back) + 1;
            member /= fromLast(back);
        }
        String list = Arrays.stream(place).mapToObj(Long::toString).collect(Collectors.joining(", "));
        return place.length == 1 ? list : "(" + list + ")";
    }

    @Override
    public String toString() {
        return Arrays.stream(sizes).mapToObj(Long::toString).collect(Collectors.joining(" x "));
    }

    /** Writes the members {@code from} up to {@code to} of nested lists, with the brackets that open and close at them. */
    void write(JsonGenerator json, long from, long to, Cell cell) throws IOException {
        for (long member = from; member < to; member++) {
            for (int k = listsEndingAt(member); k > 0; k--) {
                json.writeStartArray();
            }
            cell.write(member);
            for (int k = listsEndingAt(member + 1); k > 0; k--) {
                json.writeEndArray();
            }
        }
    }

    private int listsEndingAt(long member) {
        int lists = 0;
        for (; lists < sizes.length && member % fromLast(lists + 1) == 0; lists++) {
            member /= fromLast(lists + 1);
        }
        return lists;
    }

    /** Writes all the lists, also those of a grid with no members. */
    void write(JsonGenerator json, Cell cell) throws IOException {
        if (count() > 0) {
            write(json, 0, count(), cell);
            return;
        }
        json.writeStartArray();
        for (long k = 0; k < sizes[0]; k++) {
            new Grid(Arrays.copyOfRange(sizes, 1, sizes.length)).write(json, cell);
        }
        json.writeEndArray();
    }
}
