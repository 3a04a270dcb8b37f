package dev.weir.admin.why;

import dev.weir.admin.why.Explanation.Verdict;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.schema.Constraint;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Wanted;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers {@code weir why} from one snapshot of the database, and without the network. */
public record Explainer(Database database, LiveApps apps, StubStory stubs) {
    private static final int REFUSALS_SHOWN = 5;

    private record Finding(
            Verdict verdict, String sentence, @Nullable String next) {}

    public Explanation explain(AtUri subject) {
        if (subject.collection() != null && subject.rkey() == null) {
            throw HttpError.badParameter("subject", "names a collection. Name one record in it, or the account");
        }
        Ledger.awaitIndexers(database);
        return database.call(sql -> {
            Did did = Ledger.identify(sql, subject.authority()).orElse(null);
            if (did == null) {
                return new Explanation(
                        subject.toString(),
                        Verdict.NEVER_SEEN,
                        List.of("Weir has never seen an account whose verified handle is " + subject.authority() + "."),
                        "Ask by DID, or fetch the account with: weir backfill " + subject.authority());
            }
            AccountStory account = AccountStory.read(sql, did);
            return new AtUri(did, subject.collection(), subject.rkey())
                    .asRecord()
                    .map(uri -> stubs.amend(
                            sql, uri, new ModerationStory(sql, Subject.of(uri)).amend(record(sql, uri, account))))
                    .orElseGet(() -> new ModerationStory(sql, Subject.of(did))
                            .amend(stubs.amend(sql, did, account(sql, account))));
        });
    }

    private Explanation account(Sql sql, AccountStory story) {
        Did did = story.state().did();
        Explanation standing = story.explain(did.value(), Verdict.SERVED, "The account is active, and is tracked.");
        List<String> details = new ArrayList<>(standing.details());
        if (story.state().head() != null) {
            Handle handle = story.state().handle().handle();
            details.add(
                    handle == null
                            ? "No handle leads back to it, so it is shown as handle.invalid."
                            : "Its handle is " + handle + ".");
            for (LiveApp app : apps.servable()) {
                long rows = app.plan().tables().stream()
                        .mapToLong(table -> count(sql, app.table(table.sqlName()), did))
                        .sum();
                details.add("Its records in %s: %s indexed, %s quarantined."
                        .formatted(app.plan().name(), rows, count(sql, app.table(Layout.QUARANTINE), did)));
            }
        }
        details.addAll(story.refused(null, REFUSALS_SHOWN));
        return new Explanation(did.value(), standing.verdict(), details, standing.next());
    }

    private static long count(Sql sql, String table, Did did) {
        return sql.list(
                        "SELECT count(*) FROM " + table + " WHERE " + Layout.ownedBy("_uri", "?::text"),
                        row -> row.getLong(1),
                        did.value(),
                        did.value())
                .get(0);
    }

    private Explanation record(Sql sql, RecordUri uri, AccountStory story) {
        String subject = uri.toString();
        Wanted wanted = new Catalog(sql, database.prefix()).wanted();
        if (!wanted.contains(uri.collection())) {
            return new Explanation(
                    subject,
                    Verdict.NOT_WANTED,
                    List.of("No app has a table for " + uri.collection() + ", so it is not indexed."),
                    "Add the collection to the tables of an app.");
        } else if (!story.state().status().active()) {
            return story.hidden(subject);
        }
        List<Finding> findings = apps.servable().stream()
                .flatMap(app -> app.plan().tables().stream()
                        .filter(table -> table.collection().equals(uri.collection()))
                        .flatMap(table -> find(sql, app, table, uri).stream()))
                .sorted(Comparator.comparing(Finding::verdict))
                .toList();
        List<String> refused = story.refused(uri.path(), REFUSALS_SHOWN);
        if (!findings.isEmpty()) {
            Verdict verdict = findings.get(0).verdict();
            return new Explanation(
                    subject,
                    verdict,
                    Stream.of(findings.stream().map(Finding::sentence).toList(), refused, story.waiting())
                            .flatMap(List::stream)
                            .toList(),
                    findings.get(0).next());
        } else if (Ledger.holds(sql, uri) && isEveryTableChoosy(uri.collection())) {
            return new Explanation(
                    subject,
                    Verdict.NOT_WANTED,
                    List.of("It has been verified and is in the log. Unless the tables are behind, it fails the keep of"
                            + " every table for " + uri.collection() + "."),
                    "Change keep in the app, and run: weir apply");
        } else if (Ledger.holds(sql, uri)) {
            return new Explanation(
                    subject,
                    Verdict.INDEXING,
                    List.of("It has been verified and is in the log, but is not in the tables yet."),
                    "Watch the lag in: weir status");
        }
        Explanation standing = story.explain(
                subject, Verdict.ABSENT, "The log has no such record: it has been deleted, or was never seen.");
        List<String> details = new ArrayList<>(refused);
        details.addAll(standing.details());
        if (standing.verdict() == Verdict.NEVER_SEEN && !wanted.collections().contains(uri.collection())) {
            details.add(uri.collection() + " is a companion, which does not by itself make Weir track an account.");
        }
        return new Explanation(
                subject, story.wasKeptOut(uri.path()) ? Verdict.REFUSED : standing.verdict(), details, standing.next());
    }

    private boolean isEveryTableChoosy(Nsid collection) {
        List<Table> tables = apps.servable().stream()
                .flatMap(app -> app.plan().tables().stream())
                .filter(table -> table.collection().equals(collection))
                .toList();
        return !tables.isEmpty()
                && tables.stream().noneMatch(table -> table.keep().isEmpty());
    }

    private static Optional<Finding> find(Sql sql, LiveApp app, Table table, RecordUri uri) {
        String place = app.plan().name() + "." + table.name();
        return sql.first(
                        "SELECT * FROM " + app.table(table.sqlName()) + " WHERE _uri = ?",
                        row -> served(app, table, place, row),
                        uri.toString())
                .or(() -> sql.first(
                        "SELECT path, problem, rule FROM " + app.table(Layout.QUARANTINE)
                                + " WHERE _uri = ? AND table_name = ?",
                        row -> new Finding(
                                Verdict.QUARANTINED,
                                "It is quarantined from " + place + " as not valid: "
                                        + (row.getString(1).isEmpty()
                                                ? ""
                                                : "the value at the path " + row.getString(1) + " ")
                                        + row.getString(2) + ".",
                                Constraint.named(row.getString(3)).isPresent()
                                        ? "Its author must correct it, or the app must relax its lexicon. See how: weir quarantine"
                                        : "Its author must correct it: this rule cannot be relaxed."),
                        uri.toString(),
                        table.name()));
    }

    private static Finding served(LiveApp app, Table table, String place, ResultSet row) throws SQLException {
        StringBuilder sentence = new StringBuilder("It is served from %s, with the CID %s, indexed at %s."
                .formatted(
                        place,
                        row.getString("_cid"),
                        Datetimes.format(Datetimes.ofMicros(Sql.micros(row, row.findColumn("_indexed_at"))))));
        Membership everyone = table.everyone();
        boolean isPublic = everyone == null || row.getBoolean(everyone.flag());
        if (!isPublic) {
            sentence.append(" It fails the table's public, so only its author is shown it.");
        }
        for (View view : app.plan().views().values()) {
            Membership membership = isPublic ? view.membership() : view.ownMembership();
            if (table.equals(view.table()) && membership != null && !row.getBoolean(membership.flag())) {
                boolean hasRival = !membership.unique().isEmpty() && row.getBytes(membership.groupColumn()) != null;
                sentence.append(" The view ")
                        .append(view.name())
                        .append(hasRival ? " shows a newer record in its place." : " leaves it out by its where.");
            }
        }
        return new Finding(Verdict.SERVED, sentence.toString(), null);
    }
}
