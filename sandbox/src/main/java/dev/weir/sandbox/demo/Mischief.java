package dev.weir.sandbox.demo;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.sandbox.network.Frame;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.words.Dice;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Bad traffic, made of what an account would really do. None of it may ever be served, and what it hides must be found. */
record Mischief(Network network, Dice dice, Timeline timeline) {
    /** Ends the key of each invalid record. It is a clock id that no other key of the demo has. */
    private static final String MARK = "zz";

    private static final Value NONSENSE = new Value.Array(List.of(new Value.Text("Impostor")));

    private enum Fault {
        FORGED_SIGNATURE,
        DAMAGED_BLOCK,
        HIDDEN_CHANGE,
        OLD_COMMIT,
        LOST_COMMIT,
        INVALID_RECORD
    }

    void spoil(Community.Intent intent, Instant time) {
        Did victim = intent.actor().did();
        Frame genuine = network.forge(victim, intent.writes(), intent.actor().key(), time);
        switch (dice.pick(List.of(Fault.values()))) {
            case FORGED_SIGNATURE -> network.send(network.forge(victim, intent.writes(), dice.key(), time));
            case DAMAGED_BLOCK ->
                network.send(genuine.with("blocks", damage(genuine.body().require("blocks", Bytes.class))));
            case HIDDEN_CHANGE -> network.send(genuine.with("ops", new Value.Array(List.of())));
            case OLD_COMMIT -> network.send(network.commit(victim, List.of(), time));
            case LOST_COMMIT -> lose(intent, time);
            case INVALID_RECORD ->
                invalid(intent.writes().get(0), time).ifPresent(write -> network.commit(victim, List.of(write), time));
        }
    }

    /** The next commit shows the gap, but only to a reader that follows the account. So it is never a collection's first. */
    private void lose(Community.Intent intent, Instant time) {
        Did victim = intent.actor().did();
        Set<Nsid> begun =
                intent.own().keySet().stream().map(RepoPath::collection).collect(toSet());
        if (intent.writes().stream()
                .allMatch(write -> begun.contains(write.path().collection()))) {
            network.commitUnannounced(victim, intent.writes(), time);
            timeline.note(victim, intent.writes(), intent.own().keySet());
            network.commit(victim, List.of(), time);
        }
    }

    /** A copy under a key of its own, with an array in a field that is none. */
    private static Optional<Write> invalid(Write write, Instant time) {
        String tid = Tid.at(time).value();
        RepoPath path = new RepoPath(
                write.path().collection(), new RecordKey(tid.substring(0, tid.length() - MARK.length()) + MARK));
        return Optional.ofNullable(write.block())
                .map(DagCbor::decodeMap)
                .flatMap(record -> record.fields().entrySet().stream()
                        .filter(field ->
                                !field.getKey().equals(MapValue.TYPE) && !(field.getValue() instanceof Value.Array))
                        .findFirst()
                        .map(field -> Write.put(
                                path,
                                record.toBuilder().put(field.getKey(), NONSENSE).build())));
    }

    /** Whether this is one of its invalid records, which nobody should build on. Older folders have tracks with no title. */
    static boolean isBroken(RepoPath path, Bytes block) {
        String key = path.rkey().value();
        return (key.endsWith(MARK) && Tid.isValid(key))
                || (path.collection().equals(MusicRecords.TRACK)
                        && DagCbor.decodeMap(block).get("title") == null);
    }

    private static Bytes damage(Bytes car) {
        byte[] bytes = car.toArray();
        bytes[bytes.length - 1] ^= 1;
        return Bytes.wrap(bytes);
    }
}
