package io.dyad.io.internal.numpy;

import io.dyad.io.internal.source.Entries;
import io.dyad.io.internal.source.Format;
import io.dyad.io.internal.source.Input;
import io.dyad.io.internal.source.Variables;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** NumPy's zip archive of named arrays. */
public final class Npz implements Format {
    @Override
    public boolean recognises(Input input) {
        return input.startsWith("PK\3\4") || input.startsWith("PK\5\6");
    }

    @Override
    public boolean namesItsMatrices() {
        return true;
    }

    /** An archive's index is at its end, so a stream goes to a temporary file first. */
    @Override
    public <T> T read(Input input, Entries<T> entries) throws IOException {
        Optional<Path> file = input.file().filter(path -> path.getFileSystem().equals(FileSystems.getDefault()));
        if (file.isPresent()) {
            return read(input, file.get(), entries);
        }
        Path copy = Files.createTempFile("dyad-", ".npz");
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                input.bytes().transferTo(out);
            }
            return read(input, copy, entries);
        } finally {
            Files.deleteIfExists(copy);
        }
    }

    private static <T> T read(Input input, Path file, Entries<T> entries) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            NpzArchive archive = new NpzArchive(input.origin, zip);
            List<String> names = archive.names();
            if (names.isEmpty() && zip.size() > 0) {
                throw input.origin.error(
                        "this is a workbook or an archive: save the matrix as CSV, Matrix Market or .npy");
            }
            if (input.choices.variable() == null && names.containsAll(List.of("format", "shape", "data"))) {
                return SciPySparse.read(input.origin, archive, entries);
            }
            Variables variables = new Variables(input);
            for (String name : names) {
                archive.describe(name, variables, input.choices.complex());
            }
            return archive.read(variables.choose(), entries);
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            throw input.origin.error("this archive or workbook is damaged or truncated");
        }
    }
}
