package io.dyad.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What the script at the top of the checkout shows of a build, with a noisy stand-in for Maven. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "tests the POSIX script")
class BuildScriptIT extends InProcesses {
    private static final String NOISE =
            "printf '\\033[0m[WARNING] out\\n'; printf '\\033[1;31m[ERROR] err\\n\\033[0m' >&2; ";

    private Run firstRun(String maven) throws Exception {
        for (String file : List.of("dyad", "pom.xml", "cli/src/dist/bin/tornado-env.sh")) {
            Files.createDirectories(folder.resolve(file).getParent());
            Files.copy(Path.of("..", file), folder.resolve(file), COPY_ATTRIBUTES);
        }
        Path mvn = Files.writeString(folder.resolve("mvn"), "#!/bin/sh\n" + NOISE + maven);
        assertThat(mvn.toFile().setExecutable(true)).isTrue();
        return run("", "env", "PATH=" + folder + ":" + System.getenv("PATH"), "./dyad", "answer");
    }

    @Test
    void aBuildIsQuietButForOneLine() throws Exception {
        assertThat(firstRun("mkdir -p cli/target/dyad/bin && cd cli/target/dyad/bin"
                        + " && printf '#!/bin/sh\\necho \"$@\"' >dyad && chmod +x dyad"))
                .isEqualTo(new Run(0, "answer\n", "dyad: building with Maven\n"));
    }

    @Test
    void aFailedBuildShowsMavensOutputWithoutEscapeCodes() throws Exception {
        Run run = firstRun("exit 1");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.out()).isEmpty();
        assertThat(run.err())
                .containsSubsequence("[WARNING] out", "[ERROR] err", "the build failed")
                .doesNotContain("\033");
    }
}
