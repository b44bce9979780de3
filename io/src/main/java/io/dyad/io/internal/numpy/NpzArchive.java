package io.dyad.io.internal.numpy;

import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Origin;
import io.dyad.io.internal.source.Variables;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The arrays in an open {@code .npz} file. */
record NpzArchive(Origin origin, ZipFile zip) {
    private static final String ENDING = ".npy";

    List<String> names() {
        return zip.stream()
                .map(ZipEntry::getName)
                .filter(name -> name.endsWith(ENDING))
                .map(name -> name.substring(0, name.length() - ENDING.length()))
                .toList();
    }

    /** From its header alone. */
    void describe(String name, Variables variables, boolean takesComplex) throws IOException {
        try (InputStream bytes = open(name)) {
            NpyHeader header = new NpyHeader(within(name), bytes);
            String shape = Arrays.stream(header.shape).mapToObj(Long::toString).collect(Collectors.joining("x"));
            if (header.unsupported().isPresent()) {
                variables.addOther(name, "an array of " + header.unsupported().get());
            } else if (header.isComplex() && !takesComplex) {
                variables.addComplex(name, "an array of complex numbers");
            } else if (header.shape.length > 2) {
                variables.addOther(name, "an array of shape " + shape);
            } else {
                variables.addMatrix(
                        name, header.shape.length == 2 ? shape : header.shape.length == 1 ? shape + "x1" : "1x1");
            }
        }
    }

    /** The JDK does not check an entry's sum. */
    <T> T read(String name, Entries<T> entries) throws IOException {
        try (CheckedInputStream bytes = new CheckedInputStream(open(name), new CRC32())) {
            ZipEntry entry = zip.getEntry(name + ENDING);
            T matrix = Npy.parse(within(name), bytes, entry.getSize(), entries);
            if (bytes.getChecksum().getValue() != entry.getCrc()) {
                throw within(name).error("the data is damaged: its checksum does not match");
            }
            return matrix;
        }
    }

    InputStream open(String name) throws IOException {
        ZipEntry entry = zip.getEntry(name + ENDING);
        if (entry == null) {
            throw origin.error("the archive has no array named " + Origin.quote(name));
        }
        return zip.getInputStream(entry);
    }

    private Origin within(String name) {
        return new Origin(origin.name() + "@" + Origin.shown(name), origin.notes(), origin.faults());
    }
}
