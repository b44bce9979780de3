package io.dyad.internal.stack;

/** One thread's room for a piece of a stack, for kernels that need their members one after another in an array. */
public final class Staging {
    private final Stack view = new Stack();
    private double[] room = {};

    /** A stack that has the members {@code from} up to {@code to} in an array, under the same indexes: the given one if it does. */
    public Stack read(Stack stack, int from, int to) {
        Stack staged = roomFor(stack, from, to);
        if (staged != stack) {
            stack.read(from, to, room, 0);
        }
        return staged;
    }

    /** The same without the contents, for members that are written and then {@linkplain #flush flushed}. */
    public Stack roomFor(Stack stack, int from, int to) {
        if (stack.isInArray() && (stack.count() > 1 || to - from == 1)) {
            return stack;
        }
        if (room.length < (to - from) * stack.size()) {
            room = new double[(to - from) * stack.size()];
        }
        return view.in(room, -from * stack.size()).shaped(to, stack.rows(), stack.columns(), stack.isRowMajor());
    }

    public void flush(Stack stack, int from, int to) {
        if (!stack.isInArray()) {
            stack.write(from, to, room, 0);
        }
    }
}
