package dev.weir.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.weir.cli.harness.Json;
import dev.weir.lexicons.app.Bundled;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which module may use which. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.weir");

    /** Besides itself and {@code atproto}. */
    private static final Map<String, List<String>> MAY_USE = Map.ofEntries(
            Map.entry("atproto", List.of()),
            Map.entry("lexicons", List.of()),
            Map.entry("richtext", List.of()),
            Map.entry("storage", List.of()),
            Map.entry("embedded", List.of()),
            Map.entry("testkit", List.of("embedded")),
            Map.entry("ingest", List.of("storage")),
            Map.entry("indexer", List.of("storage", "lexicons", "richtext")),
            Map.entry("queryapi", sharedStorageAnd("lexicons")),
            Map.entry("oauth", sharedStorageAnd("storage.jobs", "lexicons", "richtext", "queryapi")),
            Map.entry("stratos", sharedStorageAnd("storage.jobs", "lexicons", "richtext", "queryapi")),
            Map.entry(
                    "pages",
                    List.of(
                            "storage.StorageException",
                            "storage.Prefix",
                            "storage.postgres",
                            "storage.catalog",
                            "lexicons",
                            "richtext",
                            "queryapi")),
            Map.entry(
                    "admin",
                    List.of("storage", "lexicons", "ingest", "indexer", "queryapi", "oauth", "stratos", "pages.shell")),
            Map.entry("sandbox", List.of("lexicons", "queryapi.http")),
            Map.entry(
                    "cli",
                    List.of(
                            "storage",
                            "lexicons",
                            "ingest",
                            "indexer",
                            "queryapi",
                            "oauth",
                            "stratos",
                            "admin",
                            "pages",
                            "embedded",
                            "sandbox")));

    /** What the modules that serve requests have in common. The log is not among it. */
    private static List<String> sharedStorageAnd(String... more) {
        Stream<String> storage =
                Stream.of("StorageException", "Prefix", "postgres", "catalog", "changes", "metrics", "keys");
        return Stream.concat(storage.map(part -> "storage." + part), Stream.of(more))
                .toList();
    }

    private static String within(String name) {
        return name.substring("dev.weir.".length()) + ".";
    }

    @Test
    void eachModuleUsesOnlyWhatItMay() {
        Set<String> breaches = new TreeSet<>();
        CLASSES.forEach(origin -> {
            String module = within(origin.getName()).split("\\.")[0];
            assertThat(MAY_USE).containsKey(module);
            List<String> allowed = Stream.concat(Stream.of(module, "atproto"), MAY_USE.get(module).stream())
                    .toList();
            origin.getDirectDependenciesFromSelf().stream()
                    .map(dependency ->
                            dependency.getTargetClass().getBaseComponentType().getName())
                    .filter(target -> target.startsWith("dev.weir.")
                            && allowed.stream()
                                    .noneMatch(prefix -> within(target).startsWith(prefix + ".")))
                    .forEach(target -> breaches.add(origin.getName() + " uses " + target));
        });
        assertThat(CLASSES.size()).isGreaterThan(200);
        assertThat(breaches).isEmpty();
    }

    /** It lets anybody sign in as any of its accounts. */
    @Test
    void onlyTheDemoStartsTheMadeUpNetwork() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.weir.sandbox..")
                .and()
                .doNotHaveSimpleName("DemoCommand")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.weir.sandbox..")
                .check(CLASSES);
    }

    @Test
    void theIndexerNeverCallsTheNetwork() {
        noClasses()
                .that()
                .resideInAPackage("dev.weir.indexer..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "dev.weir.atproto.http..",
                        "dev.weir.atproto.identity..",
                        "java.net..",
                        "okhttp3..",
                        "io.netty..")
                .check(CLASSES);
    }

    @Test
    void onlyTheGuardedClientCallsAnythingButTheAdminPort() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.weir.cli.client")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(java.net.URLConnection.class)
                .check(CLASSES);
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.weir.atproto.http")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("okhttp3..", "java.net.http..")
                .check(CLASSES);
    }

    @Test
    void onlyTheLogAndTheEmbeddedBrokerKnowKafka() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.weir.storage.log", "dev.weir.embedded.kafka")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "kafka..")
                .check(CLASSES);
    }

    @Test
    void packagesAreNamedForWhatTheyDoAndFormNoCycles() {
        noClasses()
                .should()
                .resideInAnyPackage("..util..", "..common..", "..impl..")
                .check(CLASSES);
        slices().matching("dev.weir.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    /** By its first two segments, so that a name which is put together from parts is found too. */
    @ParameterizedTest
    @ValueSource(strings = {"atproto", "lexicons", "storage", "ingest", "indexer", "query-api", "admin"})
    void thePipelineNamesNoLexiconOfABundledApp(String module) throws IOException {
        Set<String> authorities = Bundled.apps().values().stream()
                .flatMap(app -> app.files().entrySet().stream())
                .filter(file ->
                        file.getKey().startsWith("lexicons/") && file.getKey().endsWith(".json"))
                .map(file ->
                        Json.parse(file.getValue()).required("id").asText().replaceFirst("^([^.]+\\.[^.]+).*", "$1"))
                .filter(authority -> !authority.equals("com.atproto"))
                .collect(toSet());
        assertThat(authorities).contains("fm.plyr", "app.bsky", "site.standard", "zone.stratos");
        assertSourceLacks(module, authorities);
    }

    @Test
    void theCommandsNameNoLexiconOfTheMusicApp() throws IOException {
        assertSourceLacks("cli", Set.of("fm.plyr", "app.bsky"));
    }

    private static void assertSourceLacks(String module, Set<String> names) throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(System.getProperty("weir.root"), module, "src/main"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readString(file)).as("%s", file).doesNotContain(names);
            }
        }
    }
}
