package dev.weir.stratos.store;

import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.sql.PrivateSql;
import dev.weir.storage.postgres.Sql;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * A sound stub of an active account, for which no content that fits is stored.
 *
 * @param cid the one that its content must be reported with
 * @param indexedAt when it entered the log
 */
public record LackingStub(RecordUri uri, String cid, Instant indexedAt) {
    /**
     * The next of the apps' stubs that name a service, in the order of {@code indexedAt} and URI. It passes over all
     * that have their content, so a search that starts long ago reads every stub.
     *
     * @param since with {@code afterUri}, where the page before ended; or any time, and an empty text
     */
    public static List<LackingStub> find(
            Sql sql, Collection<LiveApp> apps, Did service, Instant since, String afterUri, int limit) {
        return apps.stream()
                .flatMap(app ->
                        app.plan().tables().stream().filter(Table::hasStubs).map(table -> app.table(table.sqlName())))
                .flatMap(table -> sql
                        .list(
                                """
                                SELECT _uri, _stub_cid, _indexed_at FROM %s s
                                WHERE NOT _hidden AND _stub_service = ? AND (_indexed_at, _uri) > (?, ?)
                                  AND NOT EXISTS (SELECT FROM private_records p WHERE p.uri = s._uri AND %s OFFSET 0)
                                ORDER BY _indexed_at, _uri LIMIT ?""".formatted(table, PrivateSql.fits("p", "s")),
                                row -> new LackingStub(
                                        RecordUri.parse(row.getString(1)),
                                        row.getString(2),
                                        Datetimes.ofMicros(Sql.micros(row, 3))),
                                service.value(),
                                since,
                                afterUri,
                                limit)
                        .stream())
                .distinct()
                .sorted(Comparator.comparing(LackingStub::indexedAt)
                        .thenComparing(stub -> stub.uri().toString()))
                .limit(limit)
                .toList();
    }
}
