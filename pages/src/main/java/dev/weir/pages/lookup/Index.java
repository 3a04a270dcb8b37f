package dev.weir.pages.lookup;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.tables.Layout;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.records.Exposure;
import dev.weir.queryapi.select.Author;
import dev.weir.queryapi.select.Directory;
import dev.weir.queryapi.select.Hydrator;
import dev.weir.queryapi.select.Item;
import dev.weir.queryapi.sql.Arguments;
import dev.weir.queryapi.sql.Fragment;
import dev.weir.queryapi.sql.Scope;
import dev.weir.queryapi.sql.Statements;
import dev.weir.queryapi.stubs.Reader;
import dev.weir.queryapi.xrpc.Snapshots;
import dev.weir.storage.postgres.Sql;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the tables. It leaves out the rows that are hidden from all, and knows no viewer's rules. */
record Index(Snapshots snapshots, LiveApps.Snapshot apps) {
    /** A row of a table that an app shows. */
    record Row(Facts facts, String cid, int bytes, Exposure.Place place) {}

    Optional<Row> find(RecordUri uri) {
        return Exposure.of(apps, uri.collection()).shown().stream()
                .flatMap(place ->
                        rows(place, Fragment.of("_uri = ANY (%s)", Fragment.texts(":uri", List.of(uri))), 1).stream())
                .findFirst();
    }

    /** An account's records, the greatest key first. */
    List<Row> before(Did did, Nsid collection, @Nullable RecordKey key, int limit) {
        String start = "at://" + did + '/' + collection;
        Fragment range = Fragment.of(
                "_uri > %s AND _uri < %s", text(start + '/'), text(key == null ? start + '0' : start + '/' + key));
        Map<String, Row> merged = new TreeMap<>(Comparator.reverseOrder());
        for (Exposure.Place place : Exposure.of(apps, collection).shown()) {
            rows(place, range, limit)
                    .forEach(row -> merged.putIfAbsent(row.facts().uri().toString(), row));
        }
        return merged.values().stream().limit(limit).toList();
    }

    private List<Row> rows(Exposure.Place place, Fragment condition, int limit) {
        return list(
                Fragment.of(
                        "SELECT _uri, _record, _time, _cid, octet_length(_record) FROM %s WHERE %s AND coalesce(%s, false) ORDER BY _uri DESC LIMIT %s",
                        place.app().table(place.table().sqlName()), condition, Layout.visible("", null), limit),
                row -> new Row(
                        new Facts(
                                RecordUri.parse(row.getString(1)),
                                DagCbor.decodeMap(Bytes.wrap(row.getBytes(2))),
                                Sql.micros(row, 3)),
                        row.getString(4),
                        row.getInt(5),
                        place));
    }

    /** What a stub stands for, if one of its app's views would give that to the viewer. */
    Optional<Facts> open(Row stub, Did viewer, Reader reader) {
        LiveApp app = stub.place().app();
        Statements statements = new Statements(new Scope(app, new Arguments(Map.of(), viewer, Instant.now()), reader));
        List<String> ids = List.of(stub.facts().uri().toString());
        return snapshots.read(reads -> app.plan().views().values().stream()
                .filter(view -> stub.place().table().equals(view.table()))
                .flatMap(view -> new Hydrator(reads, statements)
                        .batch(view.name(), ids, Embeds.NONE, Audience.PUBLIC_OR_AUTHOR).rows().stream())
                .flatMap(row -> Stream.ofNullable(row.among().items().get(row.id())))
                .filter(item -> item.contentCid() != null)
                .flatMap(item -> Stream.ofNullable(item.record()))
                .map(Item.Stored::facts)
                .findFirst());
    }

    /** Empty if no app knows the account. */
    Optional<Handle> handleOf(Did did) {
        return ask(directory -> directory.authors(Set.of(did)).get(did)).map(Author::handle);
    }

    Optional<Did> ownerOf(Handle handle) {
        return ask(directory -> directory.resolve(Set.of(handle)).get(handle));
    }

    private <T> Optional<T> ask(Function<Directory, @Nullable T> question) {
        return snapshots.read(reads -> apps.servable().stream()
                .map(app -> new Statements(new Scope(app, new Arguments(Map.of(), null, Instant.EPOCH))))
                .flatMap(statements -> Stream.ofNullable(question.apply(new Directory(reads, statements))))
                .findFirst());
    }

    /** The account's last commit that Weir has seen, of any collection. Empty text if it is not followed. */
    String revOf(Did did) {
        return String.join(
                "",
                list(
                        Fragment.of("SELECT coalesce(rev, '') FROM accounts WHERE did = %s", text(did)),
                        row -> row.getString(1)));
    }

    /** Whether its older records have been fetched, so that what no table has does not exist. */
    boolean hasHistoryOf(Did did) {
        return !list(
                        Fragment.of(
                                "SELECT 1 FROM accounts WHERE did = %s AND coverage <> 0 AND resync IS NULL",
                                text(did)),
                        row -> true)
                .isEmpty();
    }

    /**
     * The labels on an account, a record or a host, with {@code !takedown} for the operator's order or an inactive account.
     * Only the ledger has those of other collections, and the apps' tables may be ahead of it, so both are asked.
     *
     * @param cid the record's version
     */
    Set<String> marksOn(Object subject, String cid) {
        Fragment name = text(subject);
        Fragment statement = Fragment.of("""
                SELECT value, label FROM labels WHERE subject = %s AND effect = 'applies'
                UNION ALL SELECT '!takedown', NULL FROM takedowns WHERE target = %s
                UNION ALL SELECT '!takedown', NULL FROM accounts WHERE did = %s AND NOT active""", name, name, name);
        for (LiveApp app : apps.servable()) {
            statement = Fragment.of(
                    "%s UNION ALL SELECT value, label FROM %s WHERE subject = %s"
                            + " UNION ALL SELECT '!takedown', NULL FROM %s WHERE _author = %s AND NOT active",
                    statement, app.table(Layout.LABELS), name, app.table(Layout.ACCOUNTS), name);
        }
        Set<String> marks = new TreeSet<>();
        list(statement, row -> {
                    byte[] label = row.getBytes(2);
                    String version = label == null
                            ? null
                            : Label.decode(Bytes.wrap(label)).cid();
                    return version == null || cid.isEmpty() || version.equals(cid)
                            ? List.of(row.getString(1))
                            : List.<String>of();
                })
                .forEach(marks::addAll);
        return marks;
    }

    static boolean hides(Collection<String> marks) {
        return marks.contains("!hide") || !Collections.disjoint(marks, Label.HIDING);
    }

    private static Fragment text(Object value) {
        return new Fragment("?::text", List.of(new Fragment.Bound(":text", value.toString())));
    }

    private <T> List<T> list(Fragment statement, Sql.RowReader<T> reader) {
        return snapshots.read(reads -> reads.list(statement, reader));
    }
}
