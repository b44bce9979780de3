package io.dyad.io;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/**
 * A file that appears whole or not at all. Bytes go to a temporary file beside it, which {@link #commit} moves into
 * place. Closing without that, or the JVM's shutdown, removes it and leaves an older file as it was.
 */
public final class OutputFile implements Closeable {
    private final Path target;
    private final Path temporary;
    private final FileChannel channel;
    private final OutputStream stream;
    private final Thread cleanUp;

    /** Starts writing. A symbolic link is followed, and an older file's permissions are kept. */
    public OutputFile(Path file) throws IOException {
        boolean exists = Files.exists(file);
        if (exists && !Files.isRegularFile(file)) {
            throw new FileSystemException(file.toString(), null, "is not a regular file");
        }
        if (exists && !Files.isWritable(file)) {
            throw new AccessDeniedException(file.toString());
        }
        target = exists ? file.toRealPath() : file.toAbsolutePath();
        temporary = target.resolveSibling(".dyad-" + UUID.randomUUID() + ".part");
        try {
            channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (FileSystemException e) {
            throw new FileSystemException(
                    file.toString(),
                    null,
                    e instanceof NoSuchFileException ? "its folder does not exist" : "its folder cannot be written to");
        }
        stream = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        cleanUp = new Thread(() -> temporary.toFile().delete());
        try {
            Runtime.getRuntime().addShutdownHook(cleanUp);
        } catch (IllegalStateException shuttingDown) {
            // The caller is itself a shutdown hook, which the JVM waits for.
        }
    }

    /** Where to write. Flush what wraps it, but leave the closing to this object. */
    public OutputStream stream() {
        return stream;
    }

    /** Puts the finished file in place. */
    public void commit() throws IOException {
        stream.flush();
        channel.force(false);
        channel.close();
        if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
        }
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        channel.close();
        Files.deleteIfExists(temporary);
        try {
            Runtime.getRuntime().removeShutdownHook(cleanUp);
        } catch (IllegalStateException shuttingDown) {
            // The hook runs, and finds nothing to remove.
        }
    }
}
