package dev.weir.sandbox.demo;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.sandbox.demo.MusicRecords.Track;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides what happens next. It keeps nothing that the network does not have, so it carries on after a restart. An
 * account that is full deletes an old record for each new one, so the network stays the same size for ever.
 */
final class Community {
    private static final int FOUNDERS = 24;
    private static final int MAX_ACCOUNTS = 120;
    private static final int MAX_RECORDS_EACH = 400;

    private final Network network;
    private final Dice dice;
    private final MusicRecords records;

    /** Oldest first. */
    private final List<Track> tracks = new ArrayList<>();

    Community(Network network, Dice dice) {
        this.network = network;
        this.dice = dice;
        records = new MusicRecords(dice);
        for (Account account : network.accounts()) {
            network.records(account.did()).forEach((path, block) -> noteTrack(account.did(), new Write(path, block)));
        }
        tracks.sort(Comparator.comparing(track -> track.uri().rkey().value()));
    }

    /** Somebody does one thing. */
    void step(Instant time) {
        List<Account> accounts = network.accounts();
        if (accounts.size() < FOUNDERS || (accounts.size() < MAX_ACCOUNTS && dice.oneIn(60))) {
            signUp(accounts, time);
            return;
        }
        Account actor = dice.pick(accounts);
        Map<RepoPath, Bytes> own = network.records(actor.did());
        if (!own.containsKey(MusicRecords.BLUESKY_PROFILE)) { // a crash came between its sign-up and its first commit
            commit(actor.did(), records.profiles(new Words(dice).name(), time), time);
            return;
        }
        List<Write> writes = new ArrayList<>(List.of(choose(actor, own, accounts, time)));
        if (own.size() >= MAX_RECORDS_EACH && writes.get(0).block() != null) {
            own.keySet().stream()
                    .filter(path -> Tid.isValid(path.rkey().value()))
                    .findFirst()
                    .map(Write::delete)
                    .ifPresent(writes::add);
        }
        commit(actor.did(), writes, time);
    }

    private void signUp(List<Account> accounts, Instant time) {
        Set<Handle> taken = accounts.stream().map(Account::handle).collect(Collectors.toSet());
        String name = Stream.generate(new Words(dice)::name)
                .filter(free -> !taken.contains(Words.handleOf(free)))
                .findFirst()
                .orElseThrow();
        commit(network.signUp(Words.handleOf(name), dice.key(), time), records.profiles(name, time), time);
    }

    private Write choose(Account actor, Map<RepoPath, Bytes> own, List<Account> accounts, Instant time) {
        Tid key = requireNonNull(actor.rev()).next(time);
        int roll = dice.between(1, 100);
        if (tracks.isEmpty() || roll <= 8) {
            String name = DagCbor.decodeMap(requireNonNull(own.get(MusicRecords.BLUESKY_PROFILE)))
                    .text("displayName");
            Account guest = dice.pick(accounts);
            boolean isFeatured = !guest.did().equals(actor.did()) && dice.oneIn(5);
            return create(MusicRecords.TRACK, key, records.track(name, isFeatured ? List.of(guest) : List.of(), time));
        } else if (roll <= 13) {
            return create(MusicRecords.LIST, key, list(actor.did(), time));
        }
        Track track = dice.pickRecent(tracks);
        if (roll <= 33) {
            return create(MusicRecords.COMMENT, key, records.comment(track, time));
        }
        return likeOf(track, own)
                .map(Write::delete)
                .orElseGet(() -> create(MusicRecords.LIKE, key, records.like(track, time)));
    }

    private MapValue list(Did author, Instant time) {
        List<Track> own = tracks.stream()
                .filter(track -> track.uri().did().equals(author))
                .limit(10)
                .toList();
        return own.size() > 1 && dice.oneIn(2)
                ? records.album(own, time)
                : records.playlist(
                        Stream.generate(() -> dice.pick(tracks))
                                .limit(dice.between(3, 9))
                                .distinct()
                                .toList(),
                        time);
    }

    private static Optional<RepoPath> likeOf(Track track, Map<RepoPath, Bytes> own) {
        String uri = track.uri().toString();
        return own.entrySet().stream()
                .filter(record -> record.getKey().collection().equals(MusicRecords.LIKE))
                .filter(like -> DagCbor.decodeMap(like.getValue())
                        .require("subject", MapValue.class)
                        .text("uri")
                        .equals(uri))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    static Write create(Nsid collection, Tid key, MapValue record) {
        return Write.put(new RepoPath(collection, new RecordKey(key.value())), record);
    }

    private void commit(Did did, List<Write> writes, Instant time) {
        network.commit(did, writes, time);
        writes.forEach(write -> noteTrack(did, write));
    }

    private void noteTrack(Did did, Write write) {
        Bytes block = write.block();
        if (!write.path().collection().equals(MusicRecords.TRACK)) {
            return;
        } else if (block == null) {
            RecordUri gone = new RecordUri(did, write.path());
            tracks.removeIf(track -> track.uri().equals(gone));
        } else if (DagCbor.decodeMap(block).get("title") != null) { // not one of the broken ones that Mischief writes
            tracks.add(Track.of(did, write.path(), block));
        }
    }
}
