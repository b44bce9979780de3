package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** TornadoVM prints a driver's errors from native code, and none of that may reach the command's output. */
class TornadoOutputIT extends InProcesses {
    @BeforeEach
    void skipWithoutTheBackend() {
        assumeTrue(
                System.getProperty("dyad.require", "").contains("tornado"),
                "needs a TornadoVM SDK and a C compiler, and runs with -Ddyad.require=tornado");
    }

    /** The determinant, behind a driver whose function of that name always fails. */
    private Run withFailing(String function) throws Exception {
        Files.writeString(folder.resolve("failing.c"), "int " + function + "() { return -5; }");
        Path library = folder.resolve("failing.so");
        assertThat(run("", "cc", "-shared", "-fPIC", "-o", library, "failing.c").status())
                .isZero();
        return run("", "env", "LD_PRELOAD=" + library, SCRIPT, "det", CIRCUIT, "--backend", "tornado", "--json");
    }

    @Test
    void aFailureThatDoesNoHarmLeavesTheJsonAlone() throws Exception {
        Run run = withFailing("clFlush");
        assertThat(run.err()).contains("clFlush");
        assertThat(run.out()).startsWith("{\"backend\":\"tornado\"").hasLineCount(1);
    }

    @Test
    void failedLaunchesGiveAnErrorAndNoOutput() throws Exception {
        Run run = withFailing("clEnqueueNDRangeKernel");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("clEnqueueNDRangeKernel", "did not happen");
        assertThat(run.out()).isEmpty();
    }
}
