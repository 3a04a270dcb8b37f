package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import dev.weir.ingest.moderation.TakedownRequest;
import dev.weir.storage.entries.Takedown;
import dev.weir.storage.jobs.Job;
import java.util.List;

/** {@code weir takedown}. */
public final class TakedownCommand implements Command {
    private static final Option<String> REASON = Option.single(
            "--reason", "TEXT", TakedownRequest::reason, "Why. It is kept with the time, and shown only to operators.");
    private static final Option<Boolean> UNDO = Option.flag("--undo", "Show it again.");
    private static final Option<Boolean> LIST = Option.flag("--list", "List all that is taken down.");

    @Override
    public String name() {
        return "takedown";
    }

    @Override
    public String summary() {
        return "Hide a record, an account or a whole PDS from everybody, or list or undo that.";
    }

    @Override
    public String operands() {
        return "[AT-URI|ACCOUNT|PDS-URL...]";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith(REASON, UNDO, LIST);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        boolean lists = given.find(LIST).orElse(false);
        boolean undoes = given.find(UNDO).orElse(false);
        String reason = given.find(REASON).orElse("");
        List<String> subjects = given.operands(TakedownRequest::subject, 0, Integer.MAX_VALUE);
        if (lists && (undoes || given.hasOperands() || given.has(REASON))) {
            given.reject(LIST, "takes no subject, --reason or --undo");
        } else if (!lists && !given.hasOperands()) {
            given.reject(LIST, "give it, or name a record's AT-URI, an account, or a PDS as https://HOST");
        }
        Session session = Session.open(given, terminal, stop);
        if (lists) {
            list(session);
        }
        for (String subject : subjects) {
            session.run(
                    Job.Kind.TAKEDOWN,
                    new TakedownRequest(subject, reason, undoes).toValue(),
                    "Waiting for ingest",
                    "takedowns");
        }
    }

    private static void list(Session session) {
        String cursor = "";
        boolean isEmpty = true;
        do {
            MapValue page = session.client().get(session.client().url("/takedowns", "cursor", cursor));
            for (MapValue takedown : Session.items(page, "takedowns")) {
                String subject = new Takedown.Target(takedown.text("subject")).typed();
                session.print(
                        takedown,
                        "%s  %-7s  %s  %s"
                                .formatted(
                                        takedown.text("time"), takedown.text("kind"), subject, takedown.text("reason"))
                                .strip());
                isEmpty = false;
            }
            cursor = page.findText("cursor").orElse("");
        } while (!cursor.isEmpty());
        if (isEmpty && !session.isJson()) {
            session.terminal().out().println("Nothing is taken down.");
        }
    }
}
