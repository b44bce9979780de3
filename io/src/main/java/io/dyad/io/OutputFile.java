package io.dyad.io;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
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
    /** As on Linux. */
    private static final int MAX_LINKS = 40;

    private final Path file;
    private final Path target;
    private final Path temporary;
    private final FileChannel channel;
    private final OutputStream stream;
    private final Thread cleanUp;

    /** Starts writing. A symbolic link is followed, also to a file that is not there yet, and an older file's permissions are kept. */
    public OutputFile(Path file) throws IOException {
        this.file = file;
        boolean exists = Files.exists(file);
        if (exists && !Files.isRegularFile(file)) {
            throw new FileSystemException(file.toString(), null, "is not a regular file");
        }
        if (exists && !Files.isWritable(file)) {
            throw new AccessDeniedException(file.toString(), null, "it is read-only");
        }
        target = exists ? file.toRealPath() : endOfLinks(file);
        temporary = target.resolveSibling(".dyad-" + UUID.randomUUID() + ".part");
        try {
            channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (FileSystemException e) {
            throw explained(file, e);
        }
        stream = new BufferedOutputStream(new Explaining(), 1 << 16);
        cleanUp = new Thread(() -> temporary.toFile().delete());
        try {
            Runtime.getRuntime().addShutdownHook(cleanUp);
        } catch (IllegalStateException shuttingDown) {
            // The caller is itself a shutdown hook, which the JVM waits for.
        }
    }

    private static Path endOfLinks(Path file) throws IOException {
        Path end = file.toAbsolutePath();
        for (int links = 0; Files.isSymbolicLink(end); links++) {
            if (links == MAX_LINKS) {
                throw new FileSystemException(file.toString(), null, "its symbolic links form a loop");
            }
            end = end.resolveSibling(Files.readSymbolicLink(end));
        }
        return end;
    }

    /** Names the caller's file rather than the temporary one, and the cause. Java has only the system's words for some causes. */
    static IOException explained(Path file, IOException e) {
        if (e instanceof ClosedChannelException) {
            return e;
        }
        String reason = String.valueOf(e instanceof FileSystemException failure ? failure.getReason() : e.getMessage());
        if (e instanceof NoSuchFileException) {
            reason = "its folder does not exist";
        } else if (e instanceof AccessDeniedException || reason.startsWith("Read-only")) {
            reason = "its folder is read-only";
        } else if (reason.startsWith("No space") || reason.contains("not enough space")) {
            reason = "the disk is full";
        }
        IOException named = new FileSystemException(file.toString(), null, reason);
        named.initCause(e);
        return named;
    }

    private final class Explaining extends OutputStream {
        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int from, int length) throws IOException {
            try {
                for (ByteBuffer rest = ByteBuffer.wrap(bytes, from, length); rest.hasRemaining(); ) {
                    channel.write(rest);
                }
            } catch (IOException e) {
                throw explained(file, e);
            }
        }
    }

    /** Where to write. Flush what wraps it, but leave the closing to this object. */
    public OutputStream stream() {
        return stream;
    }

    /** Puts the finished file in place. */
    public void commit() throws IOException {
        stream.flush();
        try {
            channel.force(false);
            channel.close();
        } catch (IOException e) {
            throw explained(file, e);
        }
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
