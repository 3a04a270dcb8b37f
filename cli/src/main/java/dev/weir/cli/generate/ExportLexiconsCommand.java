package dev.weir.cli.generate;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.AppSource;
import dev.weir.lexicons.api.AppApi;
import dev.weir.lexicons.api.PermissionSet;
import dev.weir.lexicons.generate.PrettyJson;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.schema.Lexicon;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** {@code weir lexicons export}. It needs no running instance. */
public final class ExportLexiconsCommand implements Command {
    private static final Option<Boolean> ONLY_OWN = Option.flag(
            "--only-own", "Leave out the lexicons that the app's own refer to, such as those of its records.");

    @Override
    public String name() {
        return "lexicons export";
    }

    @Override
    public String summary() {
        return "Write the lexicons of an app's queries and writes, and a permission set for its clients.";
    }

    @Override
    public String operands() {
        return "[DIR|NAME]";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(OutputFolder.OPTIONS.stream(), Stream.of(ONLY_OWN, AppSource.ENVIRONMENT))
                .toList();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        AppSource source = AppSource.operand(given);
        Optional<String> environment = given.find(AppSource.ENVIRONMENT);
        OutputFolder folder = OutputFolder.read(given);
        boolean onlyOwn = given.find(ONLY_OWN).orElse(false);
        given.check();

        AppPlan plan = source.compile(environment);
        plan.warnings().forEach(new Warnings(terminal));
        if (plan.namespace().isEmpty()) {
            throw new CommandException(
                    "The app " + plan.name() + " has no API to export. Give it a namespace and views.");
        }
        AppApi api = new AppApi(plan);
        PermissionSet permissions = api.permissionSet();
        List<Lexicon> dependencies = onlyOwn ? List.of() : api.dependencies();
        Map<String, String> files = new TreeMap<>();
        Stream.of(dependencies, api.lexicons(), List.of(permissions.lexicon()))
                .flatMap(List::stream)
                .forEach(lexicon ->
                        files.put(lexicon.id().value().replace('.', '/') + ".json", PrettyJson.of(lexicon.source())));
        OutputFolder.Cleanup cleanup =
                folder.write(Map.of(new Manifest.Owner("lexicons", plan.name(), plan.namespace()), files));

        terminal.say("Wrote " + files.size() + " lexicons to " + folder.root() + ": " + plan.namespace()
                + ".defs, " + api.queries().size() + " of queries, "
                + plan.writes().procedures().size() + " of procedures, the permission set "
                + permissions.lexicon().id()
                + (dependencies.isEmpty() ? "" : ", and " + dependencies.size() + " that these refer to") + ".\n"
                + cleanup.describe()
                + describeLimits(plan, permissions));
    }

    private static String describeLimits(AppPlan plan, PermissionSet permissions) {
        String leftOut = permissions.leftOut().isEmpty()
                ? ""
                : "Left out of the permission set, which can only name NSIDs under " + plan.namespace()
                        + ". A client that writes these records asks for their scopes as well:\n"
                        + permissions.leftOut().stream()
                                .map(collection -> "  repo:" + collection + "\n")
                                .collect(joining());
        return leftOut
                + "No permission set can grant uploads. For those, a client asks for a scope such as blob:image/*.";
    }
}
