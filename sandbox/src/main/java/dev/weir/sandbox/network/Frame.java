package dev.weir.sandbox.network;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborWriter;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Tid;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A message of the firehose that has no number yet. */
public record Frame(String type, MapValue body) {
    /** A message with nothing but a name and an explanation, after which a relay hangs up. */
    public static Bytes error(String name, String message) {
        return join(
                MapValue.builder().put("op", -1).build(),
                MapValue.builder().put("error", name).put("message", message).build());
    }

    /** A notice that is no part of the numbered stream. */
    public static Bytes info(String name, String message) {
        return join(
                header("#info"),
                MapValue.builder().put("name", name).put("message", message).build());
    }

    /** It names no handle, which a consumer could not believe anyway. */
    static Frame identity(Did did, Instant time) {
        return new Frame("#identity", about(did, time).build());
    }

    public static Frame account(Did did, AccountStatus status, Instant time) {
        return new Frame(
                "#account",
                about(did, time)
                        .put("active", status.active())
                        .putText("status", status.reason())
                        .build());
    }

    /** Says where a repository is now, by its signed commit alone. */
    static Frame sync(Did did, Tid rev, Bytes commit) {
        Cid root = Cid.ofBlock(commit);
        return new Frame(
                "#sync",
                about(did, rev.instant())
                        .putText("rev", rev)
                        .put("blocks", Car.encode(root, Map.of(root, commit)))
                        .build());
    }

    private static MapValue.Builder about(Did did, Instant time) {
        return MapValue.builder().putText("did", did).put("time", Datetimes.format(time));
    }

    /** The same with one field replaced, or left out if the value is null. */
    public Frame with(String field, @Nullable Value value) {
        return new Frame(type, body.toBuilder().put(field, value).build());
    }

    public Bytes encode(long seq) {
        return join(header(type), body.toBuilder().put("seq", seq).build());
    }

    private static MapValue header(String type) {
        return MapValue.builder().put("op", 1).put("t", type).build();
    }

    private static Bytes join(MapValue header, MapValue body) {
        return Bytes.wrap(new CborWriter().value(header).value(body).toArray());
    }
}
