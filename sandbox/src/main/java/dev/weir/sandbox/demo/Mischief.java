package dev.weir.sandbox.demo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Frame;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.words.Dice;
import java.time.Instant;
import java.util.List;

/** Bad traffic. None of it may ever be served, and what it hides must be found. */
record Mischief(Network network, Dice dice) {
    private enum Fault {
        FORGED_SIGNATURE,
        DAMAGED_BLOCK,
        HIDDEN_CHANGE,
        OLD_COMMIT,
        LOST_COMMIT,
        INVALID_RECORD
    }

    void step(Instant time) {
        Account victim = dice.pick(network.accounts());
        RepoPath path =
                new RepoPath(MusicRecords.TRACK, new RecordKey(Tid.at(time).value()));
        MapValue track = new MusicRecords(dice).track("Impostor", List.of(), time);
        List<Write> writes = List.of(Write.put(path, track));
        Frame genuine = network.forge(victim.did(), writes, victim.key(), time);
        switch (dice.pick(List.of(Fault.values()))) {
            case FORGED_SIGNATURE -> network.send(network.forge(victim.did(), writes, dice.key(), time));
            case DAMAGED_BLOCK ->
                network.send(genuine.with("blocks", damage(genuine.body().require("blocks", Bytes.class))));
            case HIDDEN_CHANGE -> network.send(genuine.with("ops", new Value.Array(List.of())));
            case OLD_COMMIT -> network.send(network.commit(victim.did(), List.of(), time));
            case LOST_COMMIT -> {
                network.commitUnannounced(
                        victim.did(),
                        List.of(Write.put(MusicRecords.ARTIST_PROFILE, new MusicRecords(dice).artistProfile(time))),
                        time);
                network.commit(victim.did(), List.of(), time);
            }
            case INVALID_RECORD ->
                network.commit(
                        victim.did(),
                        List.of(Write.put(
                                path, track.toBuilder().putText("title", null).build())),
                        time);
        }
    }

    /** Whether this is one of its invalid records, which nobody should point at. */
    static boolean isBroken(RepoPath path, Bytes block) {
        return path.collection().equals(MusicRecords.TRACK)
                && DagCbor.decodeMap(block).get("title") == null;
    }

    private static Bytes damage(Bytes car) {
        byte[] bytes = car.toArray();
        bytes[bytes.length - 1] ^= 1;
        return Bytes.wrap(bytes);
    }
}
