package dev.weir.cli.operations;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.cli.client.Session;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;

/** {@code weir status}. */
public final class StatusCommand implements Command {
    @Override
    public String name() {
        return "status";
    }

    @Override
    public String summary() {
        return "Show how far the running Weir has got, and what is in its way.";
    }

    @Override
    public List<Option<?>> options() {
        return Session.optionsWith();
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        Session session = Session.open(given, terminal, stop);
        MapValue status = session.client().get(session.client().url("/status"));
        session.print(status, describe(status));
    }

    private static String describe(MapValue status) {
        MapValue relay = status.require("relay", MapValue.class);
        MapValue ingest = status.require("ingest", MapValue.class);
        MapValue backfill = status.require("backfill", MapValue.class);
        StringBuilder text = new StringBuilder(headline(status)).append("\n\n");
        BiConsumer<String, String> row = (label, value) -> text.append("%-10s%s\n".formatted(label, value));

        row.accept(
                "Relay",
                (relay.bool("connected") ? "connected" : "not connected")
                        + (status.integer("cursor") == 0 ? ", no frame yet" : ", cursor " + status.integer("cursor"))
                        + relay.findText("problem")
                                .map(problem -> ": " + problem)
                                .orElse(""));
        row.accept(
                "Ingest",
                "%s; since the start %s frames, %s commits verified"
                        .formatted(ingest.text("state"), number(ingest, "frames"), number(ingest, "verifiedCommits")));
        MapValue refusals = ingest.require("refusals", MapValue.class);
        refusals.fields().keySet().forEach(reason -> row.accept("Refused", number(refusals, reason) + " " + reason));
        row.accept(
                "Backfill",
                "%s; %s accounts due, %s waiting to retry"
                        .formatted(backfill.text("mode"), number(backfill, "due"), number(backfill, "waiting")));
        Session.items(backfill, "listings")
                .forEach(listing -> row.accept(
                        "Listing",
                        listing.text("collection") + ": "
                                + listing.findText("problem").orElse("under way")));
        Session.items(backfill, "pausedHosts")
                .forEach(host -> row.accept(
                        "Paused", host.text("host") + " until " + host.text("until") + ": " + host.text("problem")));
        Session.items(backfill, "failing")
                .forEach(account -> row.accept(
                        "Failing",
                        account.text("did")
                                + account.findText("retryAt")
                                        .map(time -> ", again at " + time)
                                        .orElse("") + ": " + account.text("problem")));
        backfill.find("lastGap", MapValue.class)
                .ifPresent(gap -> row.accept("Last gap", gap.text("time") + ": " + gap.text("cause")));
        Session.items(status, "labelers")
                .forEach(labeler -> row.accept(
                        "Labeler",
                        labeler.text("did") + ", " + labeler.text("state")
                                + labeler.findText("problem")
                                        .map(problem -> ": " + problem)
                                        .orElse("")));
        Session.items(status, "stratos").forEach(service -> row.accept("Stratos", describeStratos(service)));
        Session.items(status, "jobs")
                .forEach(job -> row.accept(
                        "Job", job.text("kind") + ", " + number(job, "done") + " of " + number(job, "total")));
        status.require("warnings", Value.Array.class)
                .items()
                .forEach(warning -> row.accept("Warning", ((Value.Text) warning).value()));
        Session.items(status, "apps")
                .forEach(app -> row.accept(
                        "App",
                        "%s, %s in %s, %s offsets behind, %s %s"
                                .formatted(
                                        app.text("name"),
                                        app.text("state"),
                                        app.text("generation"),
                                        number(app, "lag"),
                                        number(app, "indexers"),
                                        app.integer("indexers") == 1 ? "indexer" : "indexers")));
        Session.items(status, "apps").stream()
                .flatMap(app -> app
                        .findText("schema")
                        .filter(schema -> !schema.equals(app.text("name")))
                        .map(schema -> "the views of " + app.text("name") + " are in the schema " + schema)
                        .stream())
                .distinct()
                .forEach(note -> row.accept("SQL", note));
        status.require("obstacles", Value.Array.class)
                .items()
                .forEach(obstacle -> row.accept("Held up", ((Value.Text) obstacle).value()));
        if (ingest.text("state").equals("absent")) {
            row.accept("Held up", "No process reads the relay. Start one with the role ingest.");
        }
        withoutIndexer(status)
                .forEach(app -> row.accept(
                        "Held up",
                        "No process indexes " + app + ". Start one with the role indexer, or restart one that hangs."));
        return text.toString();
    }

    private static String headline(MapValue status) {
        boolean isCaughtUp = status.bool("caughtUp");
        if (!withoutIndexer(status).isEmpty()) {
            return isCaughtUp ? "Caught up, but an app has no indexer." : "Not catching up: an app has no indexer.";
        }
        String progress = isCaughtUp ? "Caught up" : "Catching up";
        if (!status.require("relay", MapValue.class).bool("connected")) {
            return progress + ", but the relay is not connected.";
        } else if (!status.require("obstacles", Value.Array.class).items().isEmpty()) {
            return progress + ", but something is held up.";
        }
        boolean someWait = status.require("backfill", MapValue.class).integer("waiting") > 0;
        return progress + (someWait ? ", but some accounts wait to retry." : ".");
    }

    /** The apps of which no generation has one. A stale generation needs none while its successor is built. */
    private static List<String> withoutIndexer(MapValue status) {
        List<MapValue> generations = Session.items(status, "apps");
        return generations.stream()
                .map(app -> app.text("name"))
                .distinct()
                .filter(name -> generations.stream()
                        .noneMatch(app -> app.text("name").equals(name) && app.integer("indexers") > 0))
                .toList();
    }

    private static String describeStratos(MapValue service) {
        StringBuilder line = new StringBuilder(service.text("did"))
                .append(service.bool("streaming") ? ", streaming, " : ", no stream, ")
                .append("%s of %s members connected"
                        .formatted(number(service, "connected"), number(service, "members")));
        if (service.integer("awaited") > 0) {
            line.append("; records awaited: " + number(service, "awaited"));
        }
        MapValue lacking = service.require("lacking", MapValue.class);
        lacking.fields().keySet().forEach(cause -> line.append("; locked as " + cause + ": " + number(lacking, cause)));
        service.findText("streamProblem").ifPresent(problem -> line.append("; the stream: " + problem));
        service.findText("fetchProblem").ifPresent(problem -> line.append("; fetching: " + problem));
        return line.toString();
    }

    private static String number(MapValue map, String field) {
        return String.format(Locale.ROOT, "%,d", map.integer(field));
    }
}
