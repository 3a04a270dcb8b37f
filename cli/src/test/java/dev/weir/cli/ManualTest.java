package dev.weir.cli;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.admin.why.Explanation;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.cli.commands.DemoCommand;
import dev.weir.cli.commands.RunCommand;
import dev.weir.cli.harness.ManualPage;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Syntax;
import dev.weir.lexicons.pages.PageLayout;
import dev.weir.queryapi.http.Limit;
import dev.weir.storage.entries.Head;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the manual against the code and against itself. It starts no server. */
class ManualTest {
    private static final String OPTION = "`(--[a-z][^`]*)`";
    private static final List<Option<?>> RUN = new RunCommand().options();
    private static final List<Option<?>> DEMO = new DemoCommand().options();

    private final List<ManualPage> pages = ManualPage.all();

    @Test
    void everyRelativeLinkAndAnchorResolves() {
        List<String> broken = new ArrayList<>();
        for (ManualPage page : pages) {
            page.relativeLinks().stream()
                    .filter(link -> !page.resolves(link))
                    .forEach(link -> broken.add(page + ": " + link));
        }
        assertThat(broken).isEmpty();
    }

    @Test
    void aBrokenLinkWouldBeNoticed() {
        ManualPage page = ManualPage.of("docs/commands.md");
        assertThat(page.relativeLinks()).contains("#the-answers-of-why", "admin.md#the-status");
        assertThat(List.of("none.md", "#none", "admin.md#none")).noneMatch(page::resolves);
    }

    @Test
    void theReadmeLeadsToEveryPage() {
        assertThat(ManualPage.of("README.md").relativeLinks())
                .containsAll(pages.stream()
                        .map(ManualPage::toString)
                        .filter(name -> !name.equals("README.md"))
                        .toList());
    }

    @Test
    void everyCommandIsListedWithItsOperandsAndExactlyItsOptions() {
        List<String> listed = new ArrayList<>();
        for (ManualPage section : ManualPage.of("docs/commands.md").sections()) {
            List<String> shared = ManualPage.find(OPTION, section.text().replaceAll("(?m)^\\|.*", ""));
            for (List<String> row : section.rowsStartingWith("`weir ")) {
                Command command = commandOf(row.get(0).replace("`", ""));
                Set<String> options = new HashSet<>(shared);
                options.addAll(ManualPage.find(OPTION, row.get(1)));
                if (row.get(1).contains("settings.md")) {
                    options.addAll(usages(command.name().equals("demo") ? DEMO : RUN));
                }
                assertThat(options).as(command.name()).containsExactlyInAnyOrderElementsOf(usages(command.options()));
                listed.add(row.get(0));
            }
        }
        assertThat(listed)
                .containsExactlyInAnyOrderElementsOf(Main.COMMANDS.stream()
                        .map(command -> "`" + ("weir " + command.name() + " " + command.operands()).strip() + "`")
                        .toList());
    }

    @Test
    void everySettingIsListedUnderTheCommandsThatTakeIt() {
        List<ManualPage> sections = ManualPage.of("docs/settings.md").sections();
        List<String> both = settingsIn(sections.get(1));
        assertThat(Stream.concat(both.stream(), settingsIn(sections.get(2)).stream()))
                .containsExactlyInAnyOrderElementsOf(usages(RUN));
        assertThat(Stream.concat(both.stream(), settingsIn(sections.get(3)).stream()))
                .containsExactlyInAnyOrderElementsOf(usages(DEMO));
    }

    /** A default that is one word in the help. Its cell has that word, or a link to the page whose table does. */
    @Test
    void everyDefaultIsThatOfTheHelp() {
        ManualPage settings = ManualPage.of("docs/settings.md");
        Stream.concat(RUN.stream(), DEMO.stream()).forEach(option -> {
            String usage = "`" + usageOf(option) + "`";
            String cell = settings.rowsStartingWith(usage).get(0).get(1);
            for (String usual : ManualPage.find("Default: ([^ ,]+)(?:\\.$|, as )", option.description())) {
                List<String> stated = ManualPage.find("]\\((.+)\\)", cell).stream()
                        .flatMap(link -> ManualPage.of("docs/" + link).rowsStartingWith("").stream())
                        .filter(row -> row.toString().contains(usage))
                        .map(row -> row.get(1)
                                .replaceAll("(?<=\\d)(,| (?=s\\b))", "")
                                .split("\\.? ", 2)[0])
                        .toList();
                assertThat(stated.isEmpty() ? List.of(cell.replace("`", "")) : stated)
                        .as(usage)
                        .containsOnly(usual);
            }
        });
    }

    @Test
    void everyCommandLineHasOnlyOptionsOfItsCommand() {
        for (ManualPage page : pages) {
            for (String line : ManualPage.find("(?m)(?:^|`|\\./)(weir [a-z][^`#|\n]*--[^`#|\n]*)", page.text())) {
                assertThat(commandOf(line).options().stream().map(Option::name))
                        .as(page + ": " + line)
                        .containsAll(ManualPage.find(" (--(?!help)[a-z-]+)", line));
            }
        }
    }

    @Test
    void everyVariableAndMetricThatAPageNamesExists() {
        Set<String> variables = Main.COMMANDS.stream()
                .flatMap(command -> command.options().stream())
                .map(Option::variable)
                .collect(toSet());
        String metric = "`(weir_[a-z_]*[a-z])`";
        List<String> metrics =
                ManualPage.find(metric, ManualPage.of("docs/metrics.md").text());
        for (ManualPage page : pages) {
            assertThat(variables)
                    .as(page.toString())
                    .containsAll(ManualPage.find("(WEIR_(?!JAVA_OPTS)[A-Z_]+)", page.text()));
            assertThat(metrics).as(page.toString()).containsAll(ManualPage.find(metric, page.text()));
        }
    }

    @Test
    void everyNamedOutcomeIsExplained() {
        assertExplained("docs/verification.md", RefusalReason.values());
        assertExplained("docs/commands.md", Explanation.Verdict.values());
        assertExplained("docs/history.md", Head.Resync.values());
        assertExplained("docs/limits.md", Limit.values());
        assertExplained("docs/pages.md", PageLayout.values());
    }

    @Test
    void everyClassThatANewcomerIsSentToExists() throws IOException {
        Set<String> files = new HashSet<>();
        try (Stream<Path> modules = Files.list(ManualPage.ROOT)) {
            for (Path sources : modules.map(module -> module.resolve("src"))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> walk = Files.walk(sources)) {
                    walk.forEach(file -> files.add(file.getFileName().toString()));
                }
            }
        }
        for (String page : List.of("docs/architecture.md", "CONTRIBUTING.md")) {
            assertThat(ManualPage.find("`([A-Z][a-z]\\w*)`", ManualPage.of(page).text()))
                    .as(page)
                    .isNotEmpty()
                    .allMatch(name -> files.contains(name + ".java"));
        }
    }

    private static void assertExplained(String page, Enum<?>[] names) {
        assertThat(ManualPage.find("`(\\w+)`", ManualPage.of(page).text()))
                .as(page)
                .containsAll(Stream.of(names)
                        .map(name -> name.name().toLowerCase(Locale.ROOT))
                        .toList());
    }

    private static Command commandOf(String line) {
        return new Syntax(Main.COMMANDS)
                .call(Stream.of(line.split(" +")).skip(1).toList())
                .command();
    }

    private static List<String> settingsIn(ManualPage section) {
        return section.rowsStartingWith("`--").stream()
                .map(row -> row.get(0).replace("`", ""))
                .toList();
    }

    private static List<String> usages(List<Option<?>> options) {
        return options.stream().map(ManualTest::usageOf).toList();
    }

    private static String usageOf(Option<?> option) {
        return option.kind() == Option.Kind.FLAG ? option.name() : option.name() + " " + option.label();
    }
}
