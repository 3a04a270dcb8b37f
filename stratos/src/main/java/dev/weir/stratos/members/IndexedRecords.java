package dev.weir.stratos.members;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.storage.postgres.Sql;
import java.util.Optional;

/** Reads a public record from whichever app has a table for it. */
public record IndexedRecords(LiveApps apps) {
    public Optional<MapValue> find(Sql sql, RecordUri uri) {
        return apps.snapshot().stream()
                .flatMap(snapshot -> snapshot.servable().stream())
                .flatMap(app -> app.plan().tables().stream()
                        .filter(table -> table.collection().equals(uri.collection()))
                        .map(table -> app.table(table.sqlName())))
                .flatMap(table -> sql
                        .first(
                                "SELECT _record FROM " + table + " WHERE _uri = ?",
                                row -> DagCbor.decodeMap(Bytes.wrap(row.getBytes(1))),
                                uri.toString())
                        .stream())
                .findFirst();
    }

    public Optional<MapValue> enrolment(Sql sql, Did member, Did service) {
        return Enrolment.addressOf(member, service).flatMap(uri -> find(sql, uri));
    }
}
