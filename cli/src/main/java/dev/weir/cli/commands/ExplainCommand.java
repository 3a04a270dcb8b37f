package dev.weir.cli.commands;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.SettingsException;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.AppSource;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.select.Itinerary;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** {@code weir explain}. It needs no running instance. */
public final class ExplainCommand implements Command {
    private static final Option<AppSource> APP = new Option<>(
            "--app",
            Option.Kind.REPEATABLE,
            "NAME|DIR",
            AppSource::parse,
            "The app, in place of the first operand. Repeatable.");

    @Override
    public String name() {
        return "explain";
    }

    @Override
    public String summary() {
        return "Show the SQL that answers a query, or every query of an app, and the indexes that it uses.";
    }

    @Override
    public String operands() {
        return "[DIR|NAME] [QUERY]";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(APP, AppSource.ENVIRONMENT, Session.JSON);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<String> words = given.operands(text -> text, 0, 2);
        boolean isAppTyped = given.has(APP) && !given.inherits(APP);
        boolean startsWithApp = words.size() == 2 || (words.size() == 1 && !isAppTyped && namesApp(words.get(0)));
        List<AppSource> chosen = startsWithApp ? List.of() : given.all(APP);
        Optional<String> environment = given.find(AppSource.ENVIRONMENT);
        boolean isJson = given.find(Session.JSON).orElse(false);
        given.check();
        Optional<String> wanted = words.stream().skip(startsWithApp ? 1 : 0).findFirst();
        List<AppPlan> plans = sources(startsWithApp ? List.of(parse(words.get(0))) : chosen, wanted).stream()
                .map(source -> source.compile(environment))
                .toList();
        boolean isFound = false;
        for (AppPlan plan : plans) {
            for (Map.Entry<String, Query> query : plan.queries().entrySet()) {
                String method = plan.namespace() + '.' + query.getKey();
                if (wanted.map(name -> name.equals(method) || name.equals(query.getKey()))
                        .orElse(true)) {
                    isFound = true;
                    List<Itinerary.Step> steps = Itinerary.of(plan, query.getValue());
                    terminal.out().println(isJson ? describe(method, steps) : inWords(method, query.getValue(), steps));
                }
            }
        }
        if (!isFound) {
            throw new CommandException(wanted.map(name -> "There is no query " + Quoting.quote(name) + "."
                            + Suggestions.hint(
                                    name.substring(name.lastIndexOf('.') + 1),
                                    plans.stream()
                                            .flatMap(plan -> plan.queries().keySet().stream())
                                            .toList()))
                    .orElse("The app has no queries."));
        }
    }

    private static boolean namesApp(String word) {
        return Bundled.apps().containsKey(word.toLowerCase(Locale.ROOT))
                || word.contains("/")
                || Files.exists(Parsers.path(word));
    }

    private static AppSource parse(String word) {
        try {
            return AppSource.parseOperand(word);
        } catch (IllegalArgumentException e) {
            throw new SettingsException(List.of(String.valueOf(e.getMessage())));
        }
    }

    /** Outside an app's folder, a query that is named by itself is looked for in the bundled apps. */
    private static List<AppSource> sources(List<AppSource> named, Optional<String> query) {
        if (!named.isEmpty()) {
            return named;
        } else if (query.isEmpty() || AppSource.here().isApp()) {
            return List.of(AppSource.here());
        }
        return Bundled.apps().keySet().stream().map(AppSource::parse).toList();
    }

    private static MapValue describe(String method, List<Itinerary.Step> steps) {
        return MapValue.builder()
                .put("query", method)
                .put(
                        "statements",
                        steps.stream()
                                .map(step -> MapValue.builder()
                                        .put("purpose", step.purpose())
                                        .put("sql", step.sql())
                                        .put(
                                                "indexes",
                                                step.indexes().stream()
                                                        .map(Value.Text::new)
                                                        .toList())
                                        .build())
                                .toList())
                .build();
    }

    private static String inWords(String method, Query query, List<Itinerary.Step> steps) {
        StringBuilder text = new StringBuilder(
                "-- " + method + "(" + String.join(", ", query.parameters().keySet()) + ")\n");
        for (Itinerary.Step step : steps) {
            text.append("\n-- ").append(step.purpose()).append('\n');
            step.indexes()
                    .forEach(index -> text.append("--   index: ").append(index).append('\n'));
            text.append(SqlLayout.indent(Quoting.oneLine(step.sql(), Integer.MAX_VALUE)))
                    .append(";\n");
        }
        return text.toString();
    }
}
