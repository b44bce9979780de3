package io.dyad.io.internal.source;

import io.dyad.io.MatrixFormatException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A file that is being read, with a look at its start. A format takes either its bytes or its text. */
public final class Input {
    /** The most characters in the sample. */
    public static final int SAMPLE = 1 << 16;

    private static final int HEAD = 16;
    private static final int OPENING_LINES = 12;
    private static final Pattern FENCED = Pattern.compile("\\s*+```[a-zA-Z]*+\\h*+\\R");
    private static final Pattern COMMENT = Pattern.compile("\\h*+(#|%|//)");

    public final Origin origin;
    public final Choices choices;

    /** Whether this file, or an earlier one of the same reader, has had decimal commas. */
    public boolean metDecimalCommas;

    private final PushbackInputStream bytes;
    private final @Nullable Path file;
    private final byte[] head;
    private @Nullable Reader text;
    private String sample = "";
    private @Nullable List<String> opening;

    /** @param file the regular file that has just these bytes, if there is one */
    public Input(Origin origin, Choices choices, InputStream bytes, @Nullable Path file) throws IOException {
        this.origin = origin;
        this.choices = choices;
        this.bytes = new PushbackInputStream(bytes, HEAD);
        this.file = file;
        head = this.bytes.readNBytes(HEAD);
        this.bytes.unread(head);
    }

    /** Each character of the mark stands for one byte. */
    public boolean startsWith(String mark) {
        return new String(head, StandardCharsets.ISO_8859_1).startsWith(mark);
    }

    /** No binary format does. */
    public boolean startsLikeANumber() {
        return head.length > 0 && (head[0] == '-' || Character.isDigit(head[0]));
    }

    public boolean hasExtension(String extension) {
        String name = origin.name().toLowerCase(Locale.ROOT);
        return name.endsWith(extension) || name.endsWith(extension + ".gz");
    }

    public InputStream bytes() {
        return bytes;
    }

    public Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    public Reader text() throws IOException {
        if (text == null) {
            Reader decoded = TextDecoder.open(bytes, head);
            text = new BufferedReader(choices.complex() ? new ClosedSums(decoded, origin) : decoded, SAMPLE);
            CharBuffer start = CharBuffer.allocate(SAMPLE);
            text.mark(SAMPLE + 1);
            for (int count = 0; count >= 0 && start.hasRemaining(); ) {
                count = text.read(start);
            }
            text.reset();
            sample = start.flip().toString();
            if (FENCED.matcher(sample).lookingAt()) {
                text = new Unfenced(text);
                sample = Unfenced.of(sample);
            }
        }
        return text;
    }

    /** The start of the text. */
    public String sample() throws IOException {
        text();
        return sample;
    }

    /** Where only real numbers are taken, the sign in 1 + 2i is met first, as a cell of its own. This names the real cause. */
    public MatrixFormatException explained(MatrixFormatException fault) {
        return !choices.complex()
                        && String.valueOf(fault.getMessage()).matches("(?s).*'[-+]' is not a number.*")
                        && ClosedSums.hasSpacedSum(sample)
                ? origin.error(fault.line(), fault.column(), "the entry is complex" + Entries.READ_COMPLEX)
                : fault;
    }

    /** Whether the sample is all of the text. */
    public boolean isShort() throws IOException {
        return sample().length() < SAMPLE;
    }

    /** The sample's first lines that are neither blank nor comments, which is where a format shows itself. */
    public List<String> opening() throws IOException {
        if (opening == null) {
            opening = sample().lines()
                    .filter(line -> !line.isBlank() && !isComment(line))
                    .limit(OPENING_LINES)
                    .toList();
        }
        return opening;
    }

    /** The comments before any other line. */
    public String leadingComments() throws IOException {
        return sample().lines()
                .takeWhile(line -> line.isBlank() || isComment(line))
                .collect(Collectors.joining("\n"));
    }

    /** As in MATLAB and Octave. */
    public static boolean opensBlockComment(String line) {
        return line.strip().equals("%{") || line.strip().equals("#{");
    }

    public static boolean isComment(String line) {
        return COMMENT.matcher(line).lookingAt();
    }

    /** Whether one of the {@link #opening} lines matches. */
    public boolean opensWith(Pattern line) throws IOException {
        return opening().stream().anyMatch(line.asMatchPredicate());
    }
}
