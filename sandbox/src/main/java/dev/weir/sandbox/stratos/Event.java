package dev.weir.sandbox.stratos;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One write to a member's private repository.
 *
 * @param seq counted for each member
 * @param cid as the service reports it, which need not be the record's hash; null for a delete, as is the record
 */
record Event(
        long seq,
        RecordUri uri,
        Tid rev,
        String action,
        @Nullable Cid cid,
        @Nullable MapValue record) {
    /** The body of its {@code #commit}: the path has a slash in front, the CID is a string, and the op has more fields. */
    MapValue encode() {
        MapValue op = MapValue.builder()
                .put("action", action)
                .put("path", "/" + uri.path())
                .putText("cid", cid)
                .put("record", record)
                .putText("rev", rev)
                .put(
                        "trace",
                        MapValue.builder()
                                .put("queuedAtMs", rev.instant().toEpochMilli())
                                .build())
                .build();
        return MapValue.builder()
                .put("seq", seq)
                .putText("did", uri.did())
                .put("time", Datetimes.format(rev.instant()))
                .putText("rev", rev)
                .put("ops", List.of(op))
                .build();
    }

    static Event decode(MapValue commit) {
        MapValue op =
                (MapValue) commit.require("ops", Value.Array.class).items().get(0);
        return new Event(
                commit.integer("seq"),
                new RecordUri(
                        new Did(commit.text("did")),
                        RepoPath.parse(op.text("path").substring(1))),
                new Tid(commit.text("rev")),
                op.text("action"),
                op.findText("cid").map(Cid::parse).orElse(null),
                op.find("record", MapValue.class).orElse(null));
    }

    List<String> boundaries() {
        return Optional.ofNullable(record)
                .flatMap(full -> full.find("boundary", MapValue.class))
                .flatMap(boundary -> boundary.find("values", Value.Array.class))
                .stream()
                .flatMap(values -> values.items().stream())
                .flatMap(item -> item instanceof MapValue domain ? domain.findText("value").stream() : Stream.empty())
                .toList();
    }
}
