package dev.weir.sandbox.network;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Changes to and from DAG-CBOR. */
final class ChangeFormat {
    /** Each change repeats its account's key, and working out a public key is slow. */
    private final Map<Bytes, PrivateKey> keys = new HashMap<>();

    static Bytes encode(Change change) {
        MapValue.Builder map = MapValue.builder()
                .put(
                        "writes",
                        change.writes().stream().map(ChangeFormat::encode).toList());
        Optional.ofNullable(change.account()).ifPresent(account -> map.put("account", encode(account)));
        Optional.ofNullable(change.message())
                .ifPresent(message -> map.put("seq", message.seq()).put("frame", message.bytes()));
        return DagCbor.encode(map.build());
    }

    private static MapValue encode(Write write) {
        return MapValue.builder()
                .putText("path", write.path())
                .put("block", write.block())
                .build();
    }

    private static MapValue encode(Account account) {
        Credentials claim = account.claim();
        return MapValue.builder()
                .putText("did", account.did())
                .putText("handle", account.handle())
                .put("curve", account.key().curve().name())
                .put("secret", account.key().secret())
                .put("active", account.status().active())
                .putText("status", account.status().reason())
                .putText("rev", account.rev())
                .putText("email", claim == null ? null : claim.email())
                .putText("password", claim == null ? null : claim.password())
                .build();
    }

    Change decode(Bytes encoded) {
        MapValue map = DagCbor.decodeMap(encoded);
        return new Change(
                map.find("account", MapValue.class).map(this::decodeAccount).orElse(null),
                map.require("writes", Value.Array.class).items().stream()
                        .map(write -> decodeWrite((MapValue) write))
                        .toList(),
                map.find("frame", Bytes.class)
                        .map(frame -> new Change.Message(map.integer("seq"), copy(frame)))
                        .orElse(null));
    }

    private static Write decodeWrite(MapValue map) {
        return new Write(
                RepoPath.parse(map.text("path")),
                map.find("block", Bytes.class).map(ChangeFormat::copy).orElse(null));
    }

    private Account decodeAccount(MapValue map) {
        return new Account(
                new Did(map.text("did")),
                new Handle(map.text("handle")),
                keys.computeIfAbsent(
                        map.require("secret", Bytes.class),
                        secret -> new PrivateKey(Curve.valueOf(map.text("curve")), secret)),
                new AccountStatus(map.bool("active"), map.findText("status").orElse(null)),
                map.findText("rev").map(Tid::new).orElse(null),
                map.findText("password")
                        .map(password -> new Credentials(map.text("email"), password))
                        .orElse(null));
    }

    /** A slice would keep its whole entry in memory. */
    private static Bytes copy(Bytes slice) {
        return Bytes.wrap(slice.toArray());
    }
}
