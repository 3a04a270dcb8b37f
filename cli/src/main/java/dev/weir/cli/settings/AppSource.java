package dev.weir.cli.settings;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where an app's files are: in a folder, or in Weir itself.
 *
 * @param bundled null for a folder
 */
public record AppSource(String typed, Path folder, @Nullable AppFiles bundled) {
    public static final Option<String> ENVIRONMENT = Option.single(
            "--environment",
            "NAME",
            text -> text.toLowerCase(Locale.ROOT),
            "One of the environments that app.yaml declares. Default: the lexicons as they are written.");

    /** A bundled name comes first, so that a command means the same in every folder. {@code ./music} is a folder. */
    public static AppSource parse(String text) {
        Map<String, AppFiles> apps = Bundled.apps();
        AppFiles bundled = apps.get(text.toLowerCase(Locale.ROOT));
        Path path = Parsers.path(text);
        if (text.isEmpty() || (bundled == null && !Files.exists(path))) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is neither a folder nor a bundled app."
                    + Suggestions.hint(text, apps.keySet()));
        }
        return new AppSource(text, path.endsWith(AppFiles.APP_FILE) ? path.resolveSibling("") : path, bundled);
    }

    /** Where a command asks for a folder, one that holds an app comes before a bundled app of its name. */
    public static AppSource parseOperand(String text) {
        AppSource source = parse(text);
        AppSource folder = new AppSource(text, source.folder(), null);
        return folder.isApp() ? folder : source;
    }

    /** The one operand of a command, or else the current folder. */
    public static AppSource operand(Given given) {
        return given.operands(AppSource::parseOperand, 0, 1).stream()
                .findFirst()
                .orElse(here());
    }

    public static AppSource here() {
        return new AppSource(".", Path.of(""), null);
    }

    /** A folder with a misnamed app file counts, so that its user is told of that. */
    public boolean isApp() {
        return bundled != null
                || Files.exists(folder.resolve(AppFiles.APP_FILE))
                || Files.exists(folder.resolve("app.yml"));
    }

    boolean hasEnvironments() {
        return !AppCompiler.environmentsOf(files()).isEmpty();
    }

    private AppFiles files() {
        return bundled == null ? AppFiles.read(folder.toAbsolutePath()) : bundled;
    }

    /** Throws an {@link AppException} with every error. */
    public AppPlan compile(Optional<String> environment) {
        AppFiles files = files();
        return AppCompiler.compile(
                environment.map(name -> AppCompiler.inEnvironment(files, name)).orElse(files));
    }
}
