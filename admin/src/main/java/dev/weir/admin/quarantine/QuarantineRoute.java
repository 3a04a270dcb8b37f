package dev.weir.admin.quarantine;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.indexer.fit.Failure;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Stream;

/** Groups and lists the quarantined records of the live apps. The database is one for reading. */
public record QuarantineRoute(Database database, LiveApps apps) implements Handler {
    public static final int MAX_LIMIT = 10_000;
    private static final int DEFAULT_LIMIT = 20;
    private static final int GROUPS_PER_TABLE = 50;

    /** One table's part of its app's quarantine. */
    private record Shelf(LiveApp app, Table table) {
        String name() {
            return app.plan().name() + '.' + table.name();
        }

        boolean isCalled(String typed) {
            return Stream.of(name(), table.name(), app.plan().name() + '.' + table.sqlName(), table.sqlName())
                    .anyMatch(typed::equalsIgnoreCase);
        }

        /** Takes the table's name, and two URIs that the records lie between. */
        String rows() {
            return app.table(Layout.QUARANTINE) + " WHERE table_name = ? AND _uri > ? AND _uri < ?";
        }

        MapValue.Builder label(MapValue.Builder value) {
            return value.put("app", app.plan().name()).put("table", table.name());
        }
    }

    @Override
    public Response handle(Request request) {
        request.allowOnly("app", "table", "collection", "did", "limit", "after");
        int limit = request.find("limit", Integer::parseInt).orElse(DEFAULT_LIMIT);
        if (limit < 0 || limit > MAX_LIMIT) {
            throw HttpError.badParameter("limit", "must be from 0 to " + MAX_LIMIT);
        }
        List<Shelf> shelves = shelves(request);
        Optional<Did> account = request.find("did", AtIdentifier::parseTyped).map(this::identify);
        String after = request.find("after").orElse("");
        return database.call(sql -> {
            // In byte order, '0' comes straight after '/'.
            String owner = account.map(did -> "at://" + did).orElse("at:/");
            String from = owner + '/';
            List<MapValue> tables = new ArrayList<>();
            List<MapValue> records = new ArrayList<>();
            for (Shelf shelf : shelves) {
                summarize(sql, shelf, from, owner + '0')
                        .map(TableSummary::toValue)
                        .ifPresent(tables::add);
                records.addAll(list(sql, shelf, after.compareTo(from) > 0 ? after : from, owner + '0', limit + 1));
            }
            records.sort(Comparator.comparing(record -> record.text("uri")));
            List<MapValue> page = firstOf(records, limit);
            return Response.json(
                    200,
                    MapValue.builder()
                            .put("tables", tables)
                            .put("records", page)
                            .putText(
                                    "after",
                                    page.isEmpty() || page.size() == records.size()
                                            ? null
                                            : page.get(page.size() - 1).text("uri"))
                            .build());
        });
    }

    /** A record that several tables have refused is never split over two pages. */
    private static List<MapValue> firstOf(List<MapValue> records, int limit) {
        int end = Math.min(limit, records.size());
        while (end > 0
                && end < records.size()
                && records.get(end).text("uri").equals(records.get(end - 1).text("uri"))) {
            end++;
        }
        return records.subList(0, end);
    }

    private Did identify(AtIdentifier account) {
        return Ledger.identifyAsShown(database, account)
                .orElseThrow(() -> HttpError.invalidRequest(
                        "Weir tracks no account with the handle " + account + ". Name it by its DID."));
    }

    /** Every table that has refused a record. */
    public List<TableSummary> summaries() {
        List<Shelf> shelves = allShelves();
        return database.call(sql -> shelves.stream()
                .flatMap(shelf -> summarize(sql, shelf, "at://", "at:/0").stream())
                .toList());
    }

    private List<Shelf> allShelves() {
        return apps.snapshot().orElseThrow(() -> HttpError.unavailable("The API is starting")).servable().stream()
                .flatMap(app -> app.plan().tables().stream().map(table -> new Shelf(app, table)))
                .toList();
    }

    private List<Shelf> shelves(Request request) {
        List<Shelf> shelves = allShelves();
        Function<Shelf, String> app = shelf -> shelf.app().plan().name();
        Function<Shelf, String> collection = shelf -> shelf.table().collection().value();
        shelves = narrow(
                shelves,
                "app",
                request.all("app"),
                app,
                (shelf, name) -> app.apply(shelf).equals(name));
        shelves = narrow(
                shelves, "table", request.all("table"), shelf -> shelf.table().name(), Shelf::isCalled);
        return narrow(
                shelves,
                "table for the collection",
                request.all("collection"),
                collection,
                (shelf, name) -> collection.apply(shelf).equals(name));
    }

    /** A name that matches nothing is an error, or a slip would read as an empty quarantine. */
    private static List<Shelf> narrow(
            List<Shelf> shelves,
            String kind,
            List<String> names,
            Function<Shelf, String> nameOf,
            BiPredicate<Shelf, String> matches) {
        for (String name : names) {
            if (shelves.stream().noneMatch(shelf -> matches.test(shelf, name))) {
                throw HttpError.invalidRequest("There is no " + kind + " " + Quoting.quote(name) + "."
                        + Suggestions.hint(
                                name, shelves.stream().map(nameOf).distinct().toList()));
            }
        }
        return shelves.stream()
                .filter(shelf -> names.isEmpty() || names.stream().anyMatch(name -> matches.test(shelf, name)))
                .toList();
    }

    private static Optional<TableSummary> summarize(Sql sql, Shelf shelf, String from, String to) {
        String table = shelf.table().name();
        AtomicLong total = new AtomicLong();
        List<Failure> groups = sql.list(
                """
                SELECT place, rule, count, example,
                  (SELECT problem FROM %s WHERE _uri = example AND table_name = ?), total
                FROM (SELECT place, rule, count(*), min(_uri) example, sum(count(*)) OVER () total
                      FROM %s GROUP BY place, rule ORDER BY 3 DESC, 4 LIMIT %s) groups
                ORDER BY count DESC, example""".formatted(shelf.app().table(Layout.QUARANTINE), shelf.rows(), GROUPS_PER_TABLE),
                row -> {
                    total.set(row.getLong(6));
                    return new Failure(
                            row.getString(1), row.getString(2), row.getLong(3), row.getString(4), row.getString(5));
                },
                table,
                table,
                from,
                to);
        return groups.isEmpty()
                ? Optional.empty()
                : Optional.of(new TableSummary(
                        shelf.app().plan().name(), table, shelf.table().collection(), total.get(), groups));
    }

    private static List<MapValue> list(Sql sql, Shelf shelf, String from, String to, int limit) {
        return sql.list(
                "SELECT _uri, _cid, path, nullif(rule, ''), problem, _indexed_at FROM " + shelf.rows()
                        + " ORDER BY _uri LIMIT ?",
                row -> shelf.label(MapValue.builder().put("type", "record"))
                        .put("uri", row.getString(1))
                        .put("cid", row.getString(2))
                        .put("path", row.getString(3))
                        .putText("constraint", row.getString(4))
                        .put("problem", row.getString(5))
                        .put("indexedAt", Datetimes.format(Datetimes.ofMicros(Sql.micros(row, 6))))
                        .build(),
                shelf.table().name(),
                from,
                to,
                limit);
    }
}
