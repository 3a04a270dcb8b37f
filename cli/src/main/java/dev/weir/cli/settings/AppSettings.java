package dev.weir.cli.settings;

import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.plan.AppPlan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The apps to start with, compiled.
 *
 * @param areNamed false if nobody asked for them, in which case they give way to the apps that are already installed
 */
public record AppSettings(List<AppPlan> plans, boolean areNamed) {
    public static final Option<AppSource> APP = new Option<>(
            "--app",
            Option.Kind.REPEATABLE,
            "NAME|DIR",
            AppSource::parse,
            "A bundled app, or a folder with an app.yaml. Repeatable. Default: all bundled apps.");

    public static AppSettings read(Given given) {
        if (!given.has(APP)) {
            return new AppSettings(
                    compile(
                            given,
                            Bundled.apps().keySet().stream()
                                    .map(AppSource::parse)
                                    .toList()),
                    false);
        }
        List<AppPlan> plans = compile(given, given.all(APP));
        Map<String, AppPlan> byName = new LinkedHashMap<>();
        Map<String, AppPlan> byNamespace = new HashMap<>();
        for (AppPlan plan : plans) {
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

    /** An app that declares no environment is the same in all, but one of the apps must know the one that is chosen. */
    private static List<AppPlan> compile(Given given, List<AppSource> sources) {
        Optional<String> environment = given.find(AppSource.ENVIRONMENT);
        List<AppPlan> plans = new ArrayList<>();
        for (AppSource source : sources) {
            try {
                plans.add(source.compile(environment.filter(name -> source.hasEnvironments())));
            } catch (AppException e) {
                given.reject(APP, "the app in " + source.typed() + " is not valid:\n" + e.getMessage());
            }
        }
        if (environment.isPresent()
                && plans.size() == sources.size()
                && plans.stream().allMatch(plan -> plan.files().environment().isEmpty())) {
            given.reject(AppSource.ENVIRONMENT, "no app declares any environments");
        }
        return plans;
    }
}
