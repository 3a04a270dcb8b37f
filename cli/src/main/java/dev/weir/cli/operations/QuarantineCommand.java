package dev.weir.cli.operations;

import dev.weir.admin.quarantine.QuarantineRoute;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** {@code weir quarantine}. */
public final class QuarantineCommand implements Command {
    private static final AppFilter APP = AppFilter.of("Only this app. Repeatable.");
    private static final Option<String> TABLE =
            Option.single("--table", "NAME", text -> text, "Only this table, as TABLE or APP.TABLE.");
    private static final Option<Nsid> COLLECTION =
            Option.single("--collection", "NSID", Nsid::new, "Only this collection.");
    private static final Option<AtIdentifier> ACCOUNT =
            Option.single("--account", "ACCOUNT", Parsers::account, "Only this account, by handle or DID.");
    private static final Option<Long> LIMIT = Option.single(
            "--limit",
            "N",
            text -> Parsers.whole(text, 0, QuarantineRoute.MAX_LIMIT),
            "How many records to list after the groups. Default: 20.");
    private static final Option<RecordUri> AFTER =
            Option.single("--after", "AT-URI", RecordUri::parse, "List the records that follow this one.");

    @Override
    public String name() {
        return "quarantine";
    }

    @Override
    public String summary() {
        return "Group and list the records that break their lexicon.";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith(APP.option(), TABLE, COLLECTION, ACCOUNT, LIMIT, AFTER);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<Object> parameters = new ArrayList<>();
        APP.read(given, terminal).forEach(app -> parameters.addAll(List.of("app", app)));
        Map.of("table", TABLE, "collection", COLLECTION, "did", ACCOUNT, "limit", LIMIT, "after", AFTER)
                .forEach((name, option) ->
                        given.find(option).ifPresent(value -> parameters.addAll(List.of(name, value))));
        Session session = Session.open(given, terminal, stop);
        MapValue answer = session.client().get(session.client().url("/quarantine", parameters.toArray()));
        List<MapValue> tables = Session.items(answer, "tables");
        tables.forEach(
                table -> session.print(table.toBuilder().putText("text", null).build(), table.text("text") + "\n\n"));
        for (MapValue record : Session.items(answer, "records")) {
            String path = record.text("path");
            session.print(
                    record, record.text("uri") + "  " + (path.isEmpty() ? "" : path + ": ") + record.text("problem"));
        }
        if (tables.isEmpty() && !session.isJson()) {
            terminal.say(parameters.isEmpty() ? "The quarantine is empty." : "No such record is in the quarantine.");
        }
        answer.findText("after")
                .ifPresent(
                        last -> terminal.err().println("There are more. Raise --limit, or go on with --after " + last));
    }
}
