package dev.weir.queryapi.blobs;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.media.Media;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.records.Exposure;
import dev.weir.queryapi.select.Reads;
import dev.weir.queryapi.sql.Fragment;
import dev.weir.queryapi.xrpc.Snapshots;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the records that name a blob. Each request asks anew, so a blob goes at the same moment as its last record. */
public record BlobAccess(LiveApps apps, Database database, List<BlobCheck> checks) {
    /** How many of one table's records are weighed, since an account may name a blob in any number. */
    private static final int MAX_RECORDS = 16;

    /** A record that is not hidden, with the rules that it is under. */
    private record Naming(Table table, Facts facts, Exposure exposure) {}

    /** What is known of one blob. */
    final class Namings {
        private final BlobId id;
        private final List<Naming> all;

        private Namings(BlobId id, List<Naming> all) {
            this.id = id;
            this.all = all;
        }

        /** Whether there is any such record, even one for its author alone. */
        boolean exist() {
            return !all.isEmpty();
        }

        boolean allow(@Nullable Did viewer) {
            return !visibleTo(viewer).isEmpty();
        }

        /** The media type that a record claims. Throws a {@link BlobRefusal.Refused} unless the viewer may have it. */
        String requireType(@Nullable Did viewer) {
            BlobRefusal.Refused refusal = BlobRefusal.NOT_NAMED.because("No visible record names this blob");
            for (Naming naming : visibleTo(viewer)) {
                MapValue record = naming.facts().record();
                Optional<String> objection = checks.stream()
                        .flatMap(check -> check.objection(naming.table(), record, id.cid()).stream())
                        .findFirst();
                if (objection.isEmpty()) {
                    return BlobRef.allIn(record).stream()
                            .filter(blob -> blob.cid().equals(id.cid()))
                            .findFirst()
                            .orElseThrow()
                            .mimeType();
                }
                refusal = BlobRefusal.MISMATCH.because(objection.get());
            }
            throw refusal;
        }

        private List<Naming> visibleTo(@Nullable Did viewer) {
            return all.stream()
                    .filter(naming -> naming.exposure().allows(naming.facts(), viewer) && !isWithheld(naming))
                    .toList();
        }

        /** A {@code media} field withholds it, and no other gives out its address. */
        private boolean isWithheld(Naming naming) {
            List<Media> fields = naming.exposure().shown().stream()
                    .flatMap(place -> place.app().plan().mediaOf(place.table()).stream())
                    .filter(media -> media.names(naming.facts(), id.cid()))
                    .toList();
            return !fields.isEmpty() && fields.stream().noneMatch(media -> media.isOpen(naming.facts()));
        }
    }

    Namings of(BlobId id) {
        LiveApps.Snapshot now = apps.require();
        return Snapshots.of(database).read(reads -> {
            List<Naming> all = new ArrayList<>();
            for (Exposure.Place place : placesNaming(reads, now, List.of(id))) {
                Exposure exposure = Exposure.of(now, place.table().collection());
                Membership everyone = place.table().everyone();
                all.addAll(reads.list(
                        Fragment.of(
                                "SELECT t._uri, t._record, t._time FROM %s, %s ORDER BY %s b._uri LIMIT %s",
                                wanted(List.of(id)),
                                recordsIn(place),
                                everyone == null ? "" : "t." + Layout.quote(everyone.flag()) + " DESC NULLS LAST,",
                                Integer.toString(MAX_RECORDS)),
                        row -> new Naming(
                                place.table(),
                                new Facts(
                                        RecordUri.parse(row.getString(1)),
                                        DagCbor.decodeMap(Bytes.wrap(row.getBytes(2))),
                                        Sql.micros(row, 3)),
                                exposure)));
            }
            return new Namings(id, all);
        });
    }

    /** Those of which {@link Namings#exist} is false. */
    Set<BlobId> orphansAmong(List<BlobId> ids) {
        LiveApps.Snapshot now = apps.require();
        return Snapshots.of(database).read(reads -> {
            Set<BlobId> orphans = new HashSet<>(ids);
            for (Exposure.Place place : placesNaming(reads, now, ids)) {
                reads.list(
                                Fragment.of(
                                        "SELECT k.did, k.cid FROM %s, LATERAL (SELECT FROM %s LIMIT 1) found",
                                        wanted(ids), recordsIn(place)),
                                row -> new BlobId(new Did(row.getString(1)), Cid.parse(row.getString(2))))
                        .forEach(orphans::remove);
            }
            return orphans;
        });
    }

    /** The shown tables in which any record, hidden or not, names one of the blobs. */
    private static List<Exposure.Place> placesNaming(Reads reads, LiveApps.Snapshot now, List<BlobId> ids) {
        Exposure.requireRules(now);
        List<Exposure.Place> places = new ArrayList<>();
        for (LiveApp app : now.servable()) {
            List<String> names = reads.list(
                    Fragment.of(
                            "SELECT DISTINCT b.table_name FROM %s, LATERAL (SELECT DISTINCT table_name FROM %s b WHERE %s) b",
                            wanted(ids), app.table(Layout.BLOBS), isWanted()),
                    row -> row.getString(1));
            app.plan().tables().stream()
                    .filter(table -> names.contains(table.name()) && Exposure.isShown(app.plan(), table))
                    .forEach(table -> places.add(new Exposure.Place(app, table)));
        }
        return places;
    }

    private static Fragment wanted(List<BlobId> ids) {
        return Fragment.of(
                "unnest(%s, %s) k(did, cid)",
                Fragment.texts(":did", ids.stream().map(BlobId::owner).toList()),
                Fragment.texts(":cid", ids.stream().map(BlobId::cid).toList()));
    }

    private static String isWanted() {
        return "b._cid = k.cid AND " + Layout.ownedBy("b._uri", "k.did");
    }

    private static Fragment recordsIn(Exposure.Place place) {
        return Fragment.of(
                "%s b JOIN %s t ON t._uri = b._uri WHERE %s AND b.table_name = ANY (%s) AND %s",
                place.app().table(Layout.BLOBS),
                place.app().table(place.table().sqlName()),
                isWanted(),
                Fragment.texts(":table", List.of(place.table().name())),
                Layout.visible("t.", null));
    }
}
