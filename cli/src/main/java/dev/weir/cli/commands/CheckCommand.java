package dev.weir.cli.commands;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.AppSource;
import dev.weir.lexicons.api.AppScopes;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.queryapi.service.Service;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code weir check}. It needs no running instance. */
public final class CheckCommand implements Command {
    @Override
    public String name() {
        return "check";
    }

    @Override
    public String summary() {
        return "List all that is wrong with an app folder, or say what it would serve.";
    }

    @Override
    public String operands() {
        return "[DIR|NAME]";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(AppSource.ENVIRONMENT, Session.JSON);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        AppSource source = AppSource.operand(given);
        Optional<String> environment = given.find(AppSource.ENVIRONMENT);
        boolean isJson = given.find(Session.JSON).orElse(false);
        given.check();
        Path folder = source.folder();
        try {
            AppPlan plan = source.compile(environment);
            if (isJson) {
                terminal.out().println(describe(List.of(), plan.warnings()));
            } else {
                list(terminal, folder, "warning: ", plan.warnings());
                terminal.say(summarize(plan));
            }
        } catch (AppException e) {
            if (isJson) {
                terminal.out().println(describe(e.problems(), List.of()));
            } else {
                list(terminal, folder, "", e.problems());
            }
            throw new CommandException("The app is not valid.");
        }
    }

    /** Each as {@code FILE:LINE: MESSAGE}, with a path that an editor can open from here. */
    private static void list(Terminal terminal, Path folder, String label, List<Problem> problems) {
        problems.forEach(problem -> terminal.say(
                new Problem(folder.resolve(problem.file()).toString(), problem.line(), label + problem.message())
                        .toString()));
    }

    private static MapValue describe(List<Problem> errors, List<Problem> warnings) {
        return MapValue.builder()
                .put("valid", errors.isEmpty())
                .put("errors", errors.stream().map(CheckCommand::describe).toList())
                .put("warnings", warnings.stream().map(CheckCommand::describe).toList())
                .build();
    }

    private static MapValue describe(Problem problem) {
        return MapValue.builder()
                .put("file", problem.file())
                .put("line", problem.line())
                .put("message", problem.message())
                .build();
    }

    private static String summarize(AppPlan plan) {
        StringBuilder text = new StringBuilder("The app " + plan.name() + " is valid.\n");
        plan.tables()
                .forEach(table -> text.append("  table  ")
                        .append(table.name())
                        .append(": ")
                        .append(table.collection())
                        .append('\n'));
        plan.queries()
                .forEach((name, query) -> text.append("  query  ")
                        .append(plan.namespace())
                        .append('.')
                        .append(name)
                        .append(
                                query.parameters().isEmpty()
                                        ? ""
                                        : "("
                                                + String.join(
                                                        ", ", query.parameters().keySet()) + ")")
                        .append('\n'));
        plan.writes().procedures().forEach(name -> text.append("  write  " + plan.namespace() + '.' + name + '\n'));
        if (!plan.namespace().isEmpty()) {
            // Which service will run the app is not known here.
            new AppScopes(plan, "did:web:YOUR-HOST#" + Service.ID)
                    .asked()
                    .scopes()
                    .forEach(scope -> text.append("  scope  " + scope + '\n'));
        }
        return text.toString();
    }
}
