package io.dyad.cli;

import io.dyad.BackendUnavailableException;
import io.dyad.cli.internal.algebra.JordanCommand;
import io.dyad.cli.internal.algebra.PolynomialCommands;
import io.dyad.cli.internal.batch.BatchCommand;
import io.dyad.cli.internal.frame.Operand;
import io.dyad.cli.internal.output.Exit;
import io.dyad.cli.internal.output.Plain;
import io.dyad.cli.internal.output.Terminal;
import io.dyad.cli.internal.rank.DyadsCommand;
import io.dyad.cli.internal.rank.InertiaCommand;
import io.dyad.cli.internal.rank.RankCommand;
import io.dyad.cli.internal.rank.ReductionCommands;
import io.dyad.cli.internal.solve.CholeskyCommand;
import io.dyad.cli.internal.solve.LstsqCommand;
import io.dyad.cli.internal.solve.LuCommands;
import io.dyad.cli.internal.solve.PinvCommand;
import io.dyad.cli.internal.solve.SolveCommand;
import io.dyad.cli.internal.tools.BackendsCommand;
import io.dyad.cli.internal.tools.ConvertCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.lang.reflect.Constructor;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code dyad} command. It turns every failure into a message and an exit status. */
@Command(
        name = "dyad",
        description = "Gaussian elimination: solve, fit, factor, and find ranks.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = CommandLine.ScopeType.INHERIT,
        synopsisSubcommandLabel = "COMMAND",
        abbreviateSynopsis = true,
        sortOptions = false,
        usageHelpWidth = 100,
        footer = {
            "%nExample:%n  dyad solve A.mtx b.csv%n",
            "Run 'dyad COMMAND --help' for a command's options.",
            "Exit status: 0 done, 1 no such answer, 2 bad input or usage, 3 backend unavailable."
        })
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // Straight to the descriptor, because System.out hides failed writes.
        OutputStream out = new FileOutputStream(outputDescriptor());
        boolean terminal =
                Boolean.parseBoolean(System.getProperty("dyad.terminal", Boolean.toString(Terminal.isAttached())));
        System.exit(run(
                new Terminal(System.in, out, new PrintWriter(System.err, true, Terminal.charset()), terminal),
                arguments));
    }

    /** The launcher moves standard output to another descriptor where native code would print on it. */
    private static FileDescriptor outputDescriptor() {
        Integer number = Integer.getInteger("dyad.output");
        if (number == null) {
            return FileDescriptor.out;
        }
        try {
            // Opening /dev/fd/N instead would fail on a socket, and lose the position in a file.
            Constructor<FileDescriptor> byNumber = FileDescriptor.class.getDeclaredConstructor(int.class);
            byNumber.setAccessible(true);
            return byNumber.newInstance(number);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this JDK cannot write to a descriptor by its number", e);
        }
    }

    static int run(Terminal terminal, String... given) {
        CommandLine line = new CommandLine(new Main());
        Map<String, Supplier<Object>> commands = commands(terminal);
        String[] arguments =
                commandFirst(Stream.of(given).map(Operand::shield).toArray(String[]::new), commands.keySet());
        // Inspecting a command takes milliseconds, so the others are skipped when one is named.
        boolean named =
                arguments.length > 0 && commands.containsKey(arguments[0]) && !arguments[0].equals("completion");
        commands.forEach((name, command) -> {
            if (!named || name.equals(arguments[0])) {
                line.addSubcommand(name, command.get());
            }
        });
        line.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setOut(new PrintWriter(new OutputStreamWriter(terminal.out, Terminal.charset()), true))
                .setErr(terminal.err)
                .setParameterExceptionHandler((e, unparsed) -> usage(terminal, e))
                .setExecutionExceptionHandler((e, command, parsed) -> fail(terminal, e));
        try {
            return line.execute(arguments);
        } catch (OutOfMemoryError e) {
            terminal.say("out of memory in a heap of " + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB: raise it, as in DYAD_OPTS=-Xmx"
                    + (2 * Runtime.getRuntime().maxMemory() / (1 << 30) + 1) + "g");
            return Exit.BAD_INPUT;
        } finally {
            terminal.endProgress();
        }
    }

    /** Lets options come before the command too, as in {@code dyad --backend opencl solve A B}. */
    private static String[] commandFirst(String[] given, Set<String> commands) {
        String[] arguments = given.clone();
        if (arguments.length > 0 && arguments[0].startsWith("-")) {
            IntStream.range(0, given.length)
                    .filter(k -> commands.contains(given[k]))
                    .findFirst()
                    .ifPresent(k -> Collections.rotate(Arrays.asList(arguments).subList(0, k + 1), 1));
        }
        return arguments;
    }

    private static Map<String, Supplier<Object>> commands(Terminal terminal) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("solve", () -> new SolveCommand(terminal));
        commands.put("lstsq", () -> new LstsqCommand(terminal));
        commands.put("lu", () -> new LuCommands.Factor(terminal));
        commands.put("cholesky", () -> new CholeskyCommand(terminal));
        commands.put("det", () -> new LuCommands.Det(terminal));
        commands.put("inverse", () -> new LuCommands.Inverse(terminal));
        commands.put("pinv", () -> new PinvCommand(terminal));
        commands.put("rank", () -> new RankCommand(terminal));
        commands.put("rref", () -> new ReductionCommands.Rref(terminal));
        commands.put("nullspace", () -> new ReductionCommands.NullSpace(terminal));
        commands.put("dyads", () -> new DyadsCommand(terminal));
        commands.put("minor", () -> new ReductionCommands.Minor(terminal));
        commands.put("inertia", () -> new InertiaCommand(terminal));
        commands.put("batch", () -> new BatchCommand(terminal));
        commands.put("minpoly", () -> new PolynomialCommands.Minpoly(terminal));
        commands.put("jordan", () -> new JordanCommand(terminal));
        commands.put("hurwitz", () -> new PolynomialCommands.Hurwitz(terminal));
        commands.put("convert", () -> new ConvertCommand(terminal));
        commands.put("backends", () -> new BackendsCommand(terminal));
        commands.put("completion", Completion::new);
        return commands;
    }

    private static int usage(Terminal terminal, CommandLine.ParameterException e) {
        terminal.say(String.valueOf(e.getMessage()));
        CommandLine.UnmatchedArgumentException.printSuggestions(e, terminal.err);
        terminal.err.println("Run '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help' for usage.");
        return Exit.BAD_INPUT;
    }

    private static int fail(Terminal terminal, Exception e) {
        int status = e instanceof BackendUnavailableException
                ? Exit.UNAVAILABLE
                : e instanceof ArithmeticException
                        ? Exit.NO_ANSWER
                        : e instanceof IOException || e instanceof IllegalArgumentException
                                ? Exit.BAD_INPUT
                                : Exit.INTERNAL;
        String message = status == Exit.INTERNAL
                ? "internal error: " + e
                : e instanceof NoSuchFileException
                        ? e.getMessage() + ": no such file"
                        : e instanceof AccessDeniedException denied && denied.getReason() == null
                                ? e.getMessage() + ": permission denied"
                                : String.valueOf(e.getMessage());
        if (message.equals("No space left on device")) {
            message = "the disk is full";
        }
        // A reader such as head that has seen enough is no fault to report.
        if (!message.equals("Broken pipe")) {
            terminal.say(Plain.countedFromOne(message));
        }
        return status;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "dyad " + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }

    @Command(
            description = "Print a completion script for bash and zsh.",
            footer = "%nExample:%n  source <(dyad completion)")
    static final class Completion implements Runnable {
        @CommandLine.Spec
        CommandLine.Model.CommandSpec spec;

        @Override
        public void run() {
            spec.commandLine()
                    .getOut()
                    .println(AutoComplete.bash("dyad", spec.root().commandLine()));
        }
    }
}
