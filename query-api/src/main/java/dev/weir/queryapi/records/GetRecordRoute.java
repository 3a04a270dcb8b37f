package dev.weir.queryapi.records;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.tables.Layout;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.select.Directory;
import dev.weir.queryapi.select.Reads;
import dev.weir.queryapi.sql.Arguments;
import dev.weir.queryapi.sql.Fragment;
import dev.weir.queryapi.sql.Scope;
import dev.weir.queryapi.sql.Statements;
import dev.weir.queryapi.viewers.Viewers;
import dev.weir.queryapi.xrpc.QueryRoute;
import dev.weir.queryapi.xrpc.Snapshots;
import dev.weir.storage.postgres.Sql;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** {@code com.atproto.repo.getRecord}, which a PDS forwards to its AppView for the accounts of other hosts. */
public record GetRecordRoute(LiveApps apps, Viewers viewers, Snapshots snapshots) implements Route {
    private static final Nsid METHOD = new Nsid("com.atproto.repo.getRecord");

    private record Stored(Facts facts, String cid) {}

    @Override
    public boolean takes(String path) {
        return path.equals(QueryRoute.XRPC + METHOD);
    }

    @Override
    public String label() {
        return METHOD.value();
    }

    @Override
    public Response handle(Request request) {
        request.requireRead();
        AtIdentifier account = request.require("repo", AtIdentifier::parseTyped);
        RepoPath path = new RepoPath(
                request.require("collection", typed -> new Nsid(typed.strip())),
                request.require("rkey", typed -> new RecordKey(typed.strip())));
        Optional<String> version = request.find("cid").map(String::strip);
        Exposure exposure = Exposure.of(apps.require(), path.collection());
        return viewers.answer(request, METHOD, viewer -> {
            Stored record = snapshots
                    .read(reads -> exposure.shown().stream()
                            .flatMap(place -> find(reads, place, account, path).stream())
                            .findFirst())
                    .filter(found -> exposure.allows(found.facts(), viewer))
                    .filter(found -> version.orElse(found.cid()).equals(found.cid()))
                    .orElseThrow(() -> new HttpError(400, "RecordNotFound", "No such record was found"));
            return Response.json(
                    200,
                    MapValue.builder()
                            .put("uri", record.facts().uri().toString())
                            .put("cid", record.cid())
                            .put("value", record.facts().record())
                            .build());
        });
    }

    private static List<Stored> find(Reads reads, Exposure.Place place, AtIdentifier account, RepoPath path) {
        Did did = account instanceof Handle handle
                ? new Directory(
                                reads,
                                new Statements(new Scope(place.app(), new Arguments(Map.of(), null, Instant.EPOCH))))
                        .resolve(Set.of(handle))
                        .get(handle)
                : (Did) account;
        if (did == null) {
            return List.of();
        }
        RecordUri uri = new RecordUri(did, path);
        return reads.list(
                Fragment.of(
                        "SELECT _record, _time, _cid FROM %s WHERE _uri = ANY (%s) AND coalesce(%s, false)",
                        place.app().table(place.table().sqlName()),
                        Fragment.texts(":uri", List.of(uri)),
                        Layout.visible("", null)),
                row -> new Stored(
                        new Facts(uri, DagCbor.decodeMap(Bytes.wrap(row.getBytes(1))), Sql.micros(row, 2)),
                        row.getString(3)));
    }
}
