package dev.weir.cli.settings;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The apps to start with, compiled.
 *
 * @param areNamed false if nobody asked for them, in which case they give way to the apps that are already installed
 */
public record AppSettings(List<AppPlan> plans, boolean areNamed) {
    public static final Option<AppPlan> APP = new Option<>(
            "--app",
            Option.Kind.REPEATABLE,
            "NAME|DIR",
            AppSettings::compile,
            "A bundled app, or a folder with an app.yaml. Repeatable. Default: all bundled apps.");

    public static AppSettings read(Given given) {
        if (!given.has(APP)) {
            return new AppSettings(
                    Bundled.apps().values().stream().map(AppCompiler::compile).toList(), false);
        }
        Map<String, AppPlan> byName = new LinkedHashMap<>();
        Map<String, AppPlan> byNamespace = new HashMap<>();
        for (AppPlan plan : given.all(APP)) {
            AppPlan namesake = byName.putIfAbsent(plan.name(), plan);
            AppPlan rival = plan.namespace().isEmpty() ? null : byNamespace.putIfAbsent(plan.namespace(), plan);
            if (namesake != null && !namesake.files().equals(plan.files())) {
                given.reject(APP, "two apps are named " + plan.name() + ". An app has the name of its folder");
            } else if (namesake == null && rival != null) {
                given.reject(
                        APP, rival.name() + " and " + plan.name() + " both have the namespace " + plan.namespace());
            }
        }
        return new AppSettings(List.copyOf(byName.values()), true);
    }

    /** A bundled name comes first, so that a command means the same in every folder. {@code ./music} is a folder. */
    private static AppPlan compile(String text) {
        Map<String, AppFiles> bundled = Bundled.apps();
        AppFiles named = bundled.get(text.toLowerCase(Locale.ROOT));
        Path path = Parsers.path(text).toAbsolutePath();
        if (named == null && !Files.exists(path)) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is neither a folder nor a bundled app."
                    + Suggestions.hint(text, bundled.keySet()));
        }
        try {
            Path folder = path.endsWith(AppFiles.APP_FILE) ? requireNonNull(path.getParent()) : path;
            return AppCompiler.compile(named == null ? AppFiles.read(folder) : named);
        } catch (AppException e) {
            throw new IllegalArgumentException("the app in " + text + " is not valid:\n" + e.getMessage(), e);
        }
    }
}
