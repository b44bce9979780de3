package io.dyad.cli.internal.frame;

import io.dyad.cli.internal.output.Table;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.io.MatrixFormatException;
import io.dyad.io.MatrixReader;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads an operand as real, and only if that fails as complex, so that no real file is read otherwise for the sake of complex ones. */
final class RealOrComplex {
    /** How many bytes of a pipe are kept, so that it can start again. */
    private static final int REPLAYED = 1 << 24;

    private interface Reading {
        Table read() throws IOException;
    }

    private final MatrixReader reader;

    /** Those of the reading that counts. */
    private final List<String> notes = new ArrayList<>();

    private RealOrComplex(MatrixReader reader) {
        this.reader = reader.notes(notes::add);
    }

    static Table read(MatrixReader reader, Operand operand, Terminal terminal) throws IOException {
        RealOrComplex either = new RealOrComplex(reader);
        Path file = operand.file();
        try {
            if (operand.isStandardInput()) {
                return either.fromPipe(terminal.in, "standard input");
            }
            if (!Files.exists(file) || Files.isRegularFile(file) || Files.isDirectory(file)) {
                return either.inTurn(() -> Table.of(reader.read(file)), () -> Table.of(reader.readComplex(file)));
            }
            try (InputStream pipe = Files.newInputStream(file)) {
                return either.fromPipe(pipe, file.toString());
            }
        } finally {
            either.notes.forEach(terminal::say);
        }
    }

    private Table fromPipe(InputStream pipe, String name) throws IOException {
        InputStream bytes = new BufferedInputStream(new FilterInputStream(pipe) {
            /** The channel of a named pipe fails when it is asked. */
            @Override
            public int available() {
                return 0;
            }
        });
        bytes.mark(REPLAYED);
        return inTurn(() -> Table.of(reader.read(bytes, name)), () -> {
            bytes.reset();
            return Table.of(reader.readComplex(bytes, name));
        });
    }

    /** If both fail, the fault that is told is that of the reading which came further. */
    private Table inTurn(Reading real, Reading complex) throws IOException {
        try {
            return real.read();
        } catch (MatrixFormatException asReal) {
            List<String> realNotes = List.copyOf(notes);
            notes.clear();
            try {
                return complex.read();
            } catch (MatrixFormatException asComplex) {
                if (isForComplexNumbers(asReal) || asComplex.line() > asReal.line()) {
                    throw asComplex;
                }
            } catch (IOException pastTheMark) {
                // The first fault stands.
            }
            notes.clear();
            notes.addAll(realNotes);
            throw reworded(asReal, "it is too far into a pipe to start again: read it from a file");
        }
    }

    private static boolean isForComplexNumbers(MatrixFormatException fault) {
        return String.valueOf(fault.getMessage()).contains("MatrixReader.readComplex");
    }

    /** Where the library names the call that takes complex numbers, the command gives this reason. */
    static IOException reworded(MatrixFormatException fault, String reason) {
        String message = String.valueOf(fault.getMessage());
        return isForComplexNumbers(fault)
                ? new IOException(message.substring(0, message.lastIndexOf(", which only")) + ", and " + reason, fault)
                : fault;
    }
}
