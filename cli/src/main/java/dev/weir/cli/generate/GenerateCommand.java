package dev.weir.cli.generate;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.SettingsException;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.AppSource;
import dev.weir.lexicons.api.AppApi;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.LexiconFile;
import dev.weir.lexicons.app.LexiconFiles;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.generate.Api;
import dev.weir.lexicons.generate.JavaGenerator;
import dev.weir.lexicons.generate.TypeScriptGenerator;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code weir lexicons generate}. It needs no running instance. */
public final class GenerateCommand implements Command {
    private enum Language {
        TYPESCRIPT,
        JAVA
    }

    private static final Option<List<Language>> LANGUAGE = new Option<>(
            "--language",
            Option.Kind.REPEATABLE,
            "typescript|java",
            GenerateCommand::parseLanguages,
            "What to write. Repeatable. Default: both.");
    private static final Option<String> PACKAGE = Option.single(
            "--package", "NAME", JavaGenerator::checkPackage, "The Java package. Default: the app's namespace.");

    @Override
    public String name() {
        return "lexicons generate";
    }

    @Override
    public String summary() {
        return "Write TypeScript types with a client, and Java records, for an app or a folder of lexicons.";
    }

    @Override
    public String operands() {
        return "[DIR|NAME]";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(OutputFolder.OPTIONS.stream(), Stream.of(LANGUAGE, PACKAGE, AppSource.ENVIRONMENT))
                .toList();
    }

    private static List<Language> parseLanguages(String text) {
        return Arrays.stream(text.split(",", -1))
                .map(String::strip)
                .map(name -> name.equalsIgnoreCase("ts") ? "typescript" : name)
                .map(Parsers.oneOf(Language.class))
                .toList();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        AppSource source = AppSource.operand(given);
        Optional<String> environment = given.find(AppSource.ENVIRONMENT);
        OutputFolder folder = OutputFolder.read(given);
        List<Language> languages = given.has(LANGUAGE)
                ? given.all(LANGUAGE).stream().flatMap(List::stream).toList()
                : List.of(Language.values());
        Optional<String> namedPackage = given.find(PACKAGE);
        if (environment.isPresent() && !source.isApp()) {
            given.reject(AppSource.ENVIRONMENT, "only an app has environments, and " + source.typed() + " holds none");
        }
        given.check();

        Warnings warnings = new Warnings(terminal);
        Api api;
        String name;
        if (source.isApp()) {
            AppPlan plan = source.compile(environment);
            plan.warnings().forEach(warnings);
            api = new AppApi(plan).forCode();
            name = plan.name();
        } else {
            api = Api.of(lexiconsIn(source.folder().toAbsolutePath().normalize(), warnings));
            name = AppFiles.nameOf(source.folder());
        }
        Map<Manifest.Owner, Map<String, String>> outputs = new LinkedHashMap<>();
        StringBuilder summary = new StringBuilder("Wrote to " + folder.root() + ":\n");
        if (languages.contains(Language.TYPESCRIPT)) {
            Map<String, String> files = TypeScriptGenerator.generate(api);
            outputs.put(owner(Language.TYPESCRIPT, name, api), files);
            summary.append("  TypeScript  " + String.join(", ", files.keySet()) + "\n");
        }
        if (languages.contains(Language.JAVA)) {
            String javaPackage = namedPackage.orElse(JavaGenerator.defaultPackage(api));
            Map<String, String> files = JavaGenerator.generate(api, javaPackage);
            outputs.put(owner(Language.JAVA, name, api), files);
            summary.append("  Java        " + files.size() + " files in the package " + javaPackage + "\n");
        }
        terminal.say(summary + folder.write(outputs).describe());
    }

    private static Manifest.Owner owner(Language language, String source, Api api) {
        return new Manifest.Owner(language.name().toLowerCase(Locale.ROOT), source, api.namespace());
    }

    /** With the built-in ones that they refer to. */
    private static Collection<Lexicon> lexiconsIn(Path path, Warnings warnings) {
        Map<Nsid, LexiconFile> files = LexiconFiles.search(List.of(path), warnings);
        if (files.isEmpty()) {
            throw new SettingsException(
                    List.of("There is no app.yaml in " + path + ", and no lexicon. Name a folder that has either."));
        }
        LexiconSet all = new LexiconSet(Stream.concat(
                        files.values().stream().map(LexiconFile::lexicon), LexiconFiles.builtIn().values().stream())
                .toList());
        files.values()
                .forEach(file -> file.lexicon().references().stream()
                        .filter(reference -> !all.defines(reference))
                        .forEach(reference -> warnings.accept(new Problem(
                                file.path().toString(),
                                0,
                                "no lexicon defines " + reference + ", so it has no type"))));
        return files.keySet().stream()
                .flatMap(id -> all.reachableFrom(id).stream())
                .toList();
    }
}
