package io.dyad.validation;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who may depend on whom. */
class ArchitectureTest {
    private static final JavaClasses DYAD = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.dyad");

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "kernels/core    | ''                                                       | io.dyad io.dyad.spi",
                "kernels/exact   | io.dyad.core org.apache.commons.numbers.fraction         | io.dyad.exact",
                "kernels/complex | io.dyad.core                                             | io.dyad.complex",
                "backends/scalar | io.dyad.core                                             | ''",
                "backends/vector | io.dyad.core io.dyad.scalar jdk.management               | ''",
                "backends/device | io.dyad.core                                             | ''",
                "backends/opencl | io.dyad.core io.dyad.device org.lwjgl org.lwjgl.opencl   | ''",
                "adapters/kept   | io.dyad.core                                             | ''",
                "adapters/ejml   | ejml.core ejml.ddense io.dyad.core io.dyad.kept          | io.dyad.ejml",
                "adapters/hipparchus   | hipparchus.core io.dyad.core io.dyad.kept          | io.dyad.hipparchus",
                "adapters/commons-math | commons.math3 io.dyad.core io.dyad.kept            | io.dyad.commonsmath",
                "io              | ch.randelshofer.fastdoubleparser com.fasterxml.jackson.core de.siegmar.fastcsv io.dyad.complex io.dyad.core us.hebi.matlab.mat.mfl.core | io.dyad.io"
            })
    void eachModuleNeedsAndExportsJustThis(String folder, String requires, String exports) throws IOException {
        ModuleDescriptor module = ModuleDescriptor.read(
                ByteBuffer.wrap(Files.readAllBytes(Path.of("..", folder, "target/classes/module-info.class"))));
        assertThat(module.requires().stream()
                        .filter(needed -> !needed.modifiers().contains(ModuleDescriptor.Requires.Modifier.STATIC)
                                && !needed.name().equals("java.base"))
                        .map(ModuleDescriptor.Requires::name)
                        .sorted()
                        .collect(Collectors.joining(" ")))
                .isEqualTo(requires);
        assertThat(module.exports().stream()
                        .filter(export -> !export.isQualified())
                        .map(ModuleDescriptor.Exports::source)
                        .sorted()
                        .collect(Collectors.joining(" ")))
                .isEqualTo(exports);
    }

    @ParameterizedTest
    @CsvSource({
        "io.dyad.internal, stack run cpu dense lu cholesky band ldl rank echelon refine scale doubt solve inertia stream fit lowrank batch",
        "io.dyad.exact.internal, work integer modular lifting"
    })
    void internalPackagesDependOnlyDownwards(String root, String names) {
        List<String> layers =
                Stream.of(names.split(" ", -1)).map(name -> root + "." + name).toList();
        for (int k = 0; k < layers.size() - 1; k++) {
            noClasses()
                    .that()
                    .resideInAPackage(layers.get(k))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(layers.subList(k + 1, layers.size()).toArray(String[]::new))
                    .check(DYAD);
        }
        assertThat(DYAD.getPackage(root).getSubpackages()).hasSameSizeAs(layers);
    }

    @Test
    void algorithmsKnowNothingOfTheResultsThatWrapThem() {
        noClasses()
                .that()
                .resideInAnyPackage("io.dyad.internal..", "io.dyad.spi")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "io\\.dyad\\.(Dyad|Workspace|Lu|RankFactorization|Solution|Batch(Lu|Rank|Solution|Solver))")
                .check(DYAD);
    }

    @Test
    void onlyTheGuardedClassesTouchTheIncubator() {
        noClasses()
                .that()
                .haveNameNotMatching(
                        "io\\.dyad\\.vector\\.internal\\.(Float)?(Simd|Tiles|PackedTile|Transposes|Combinations|Dots|Sweeps|VectorPasses|VectorSums|TypeProfiles|Lane(s|Swaps|Panels|Corner|Errors))")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(DYAD);
    }

    @Test
    void noInternalTypeShowsInTheApi() {
        classes()
                .that()
                .resideInAPackage("io.dyad.internal..")
                .should()
                .onlyHaveDependentClassesThat()
                .resideInAnyPackage("io.dyad", "io.dyad.spi", "io.dyad..internal..")
                .check(DYAD);
        assertThat(DYAD.stream()
                        .filter(type -> !type.getName().contains(".internal.")
                                && Modifier.isPublic(type.reflect().getModifiers()))
                        .flatMap(type -> Stream.of(
                                        type.reflect().getMethods(),
                                        type.reflect().getConstructors(),
                                        type.reflect().getFields())
                                .flatMap(Arrays::stream))
                        .map(Object::toString))
                .isNotEmpty()
                .noneMatch(signature -> signature.contains(".internal."));
    }

    /** Tables, and objects that stand for nothing, which no code writes to. */
    private static final String READ_ONLY = """
            Scaling.ZEROS Scaling.NONE Views.NONE ModularRankCheck.LAST_BITS MemberWorker.SERIAL Progress.SILENT \
            LaneSwaps.COUNTING Combinations.LANE_NUMBERS Tiles.ZEROS Statuses.ALL_OK Held.NOTHING Signals.THE_JVMS \
            Dialect.CANDIDATES Stack.NO_ARRAY BatchJob.NO_STATUSES""";

    /** Each thread's listener and a thread-safe engine, in the exact module, and what the JIT has compiled. None changes a result. */
    private static final String SHARED_ON_PURPOSE = "Meter.LISTENER Tile.COMPUTE CompiledKernels.SHARED";

    /** A final field can still hold something mutable, so each of those must be listed above. */
    @Test
    void thereIsNoGlobalMutableState() {
        fields().that().areStatic().should().beFinal().check(DYAD);
        assertThat(DYAD.stream()
                        .filter(type -> !type.getPackageName().startsWith("io.dyad.tornado"))
                        .flatMap(type -> type.getFields().stream())
                        .filter(field -> field.getModifiers().contains(JavaModifier.STATIC)
                                && !field.getModifiers().contains(JavaModifier.SYNTHETIC)
                                && !isImmutable(field.getRawType(), new HashSet<>()))
                        .map(field ->
                                field.getOwner().getSimpleName().replaceFirst("^Float", "") + "." + field.getName())
                        .distinct())
                .containsExactlyInAnyOrder((READ_ONLY + " " + SHARED_ON_PURPOSE).split(" ", -1));
        // A collection is of an interface's type, so it is judged by how it is made.
        assertThat(DYAD.stream()
                        .flatMap(type -> type.getStaticInitializer().stream())
                        .flatMap(initializer -> initializer.getConstructorCallsFromSelf().stream())
                        .map(call -> call.getTargetOwner().getName()))
                .isNotEmpty()
                .noneMatch(made -> made.startsWith("java.util."));
    }

    /** One of ours is if all its fields are final and immutable. Of the JDK's, these kinds are known not to be. */
    private static boolean isImmutable(JavaClass type, Set<JavaClass> seen) {
        if (type.isArray()) {
            return false;
        }
        if (!type.getPackageName().startsWith("io.dyad")) {
            return !type.getName()
                    .matches(
                            "java\\.(util\\.concurrent\\..*|lang\\.(ThreadLocal|StringBu.*)|util\\.(BitSet|.*Random)|nio\\..*Buffer)");
        }
        return !seen.add(type)
                || type.getAllFields().stream()
                        .filter(field -> !field.getModifiers().contains(JavaModifier.STATIC)
                                && field.getOwner().getPackageName().startsWith("io.dyad"))
                        .allMatch(field -> field.getModifiers().contains(JavaModifier.FINAL)
                                && isImmutable(field.getRawType(), seen));
    }
}
