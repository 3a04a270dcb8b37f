package dev.weir.sandbox.demo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.sandbox.media.Stock;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.words.Dice;
import dev.weir.sandbox.words.Words;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The accounts: who joins, and whose turn it is. It keeps nothing that the network does not have, so it carries on
 * after a restart. An account that is full deletes an old record for each new one, so the network stops growing. It
 * leaves alone an account that a person has claimed.
 */
final class Community {
    static final RepoPath PROFILE = RepoPath.parse("app.bsky.actor.profile/self");
    private static final int FOUNDERS = 24;
    private static final int MAX_PLAYED = 120;
    private static final int STEPS_PER_SIGN_UP = 60;
    /** More than a commit adds, so that an account which {@link Mischief} has overfilled shrinks again. */
    private static final int MAX_DELETES = 5;

    private final Network network;
    private final Dice dice;
    private final Timeline timeline;

    Community(Network network, Dice dice, Timeline timeline) {
        this.network = network;
        this.dice = dice;
        this.timeline = timeline;
    }

    /** A commit that an account is about to make. */
    record Intent(Account actor, Map<RepoPath, Bytes> own, List<Write> writes) {}

    /** Somebody joins, or does one thing in the scene. */
    void step(Scene scene, Instant time) {
        List<Account> accounts = network.accounts();
        int played = played(accounts).size();
        if (accounts.size() < Network.MAX_ACCOUNTS
                && (played < FOUNDERS || (played < MAX_PLAYED && dice.oneIn(STEPS_PER_SIGN_UP)))) {
            signUp(accounts, time);
        } else {
            intend(scene, time).ifPresent(intent -> commit(intent.actor().did(), intent.own(), intent.writes(), time));
        }
    }

    /** What somebody would do now. Empty if that is nothing. */
    Optional<Intent> intend(Scene scene, Instant time) {
        List<Account> accounts = network.accounts();
        List<Account> played = played(accounts);
        if (played.isEmpty()) {
            return Optional.empty();
        }
        Account actor = dice.pick(played);
        Map<RepoPath, Bytes> own = network.records(actor.did());
        if (!own.containsKey(PROFILE)) { // a crash came between its sign-up and its first commit
            return Optional.of(new Intent(actor, own, profiles(new Words(dice).name(), time)));
        }
        List<Write> writes = scene.act(new Turn(actor, own, accounts, time));
        return writes.isEmpty()
                ? Optional.empty()
                : Optional.of(new Intent(actor, own, withRoomMade(scene, own, writes)));
    }

    private static List<Account> played(List<Account> accounts) {
        return accounts.stream().filter(account -> !account.isClaimed()).toList();
    }

    private void signUp(List<Account> accounts, Instant time) {
        Set<Handle> taken = accounts.stream().map(Account::handle).collect(Collectors.toSet());
        String name = Stream.generate(new Words(dice)::name)
                .filter(free -> !taken.contains(Words.handleOf(free)))
                .findFirst()
                .orElseThrow();
        commit(network.signUp(Words.handleOf(name), dice.key(), time), Map.of(), profiles(name, time), time);
    }

    private List<Write> profiles(String name, Instant time) {
        return List.of(
                Write.put(MusicRecords.ARTIST_PROFILE, new MusicRecords(dice).artistProfile(time)),
                Write.put(
                        PROFILE,
                        MapValue.builder()
                                .put("displayName", name)
                                .put("avatar", Stock.pictureFor(name))
                                .put("createdAt", Datetimes.format(time))
                                .build()));
    }

    private static List<Write> withRoomMade(Scene scene, Map<RepoPath, Bytes> own, List<Write> writes) {
        Set<RepoPath> written = writes.stream().map(Write::path).collect(Collectors.toSet());
        Set<Nsid> collections = scene.collections();
        List<RepoPath> others = own.keySet().stream()
                .filter(path -> collections.contains(path.collection()) && !written.contains(path))
                .toList();
        long excess = others.size()
                + writes.stream().filter(write -> write.block() != null).count()
                - scene.recordsEach();
        return Stream.concat(
                        writes.stream(),
                        others.stream()
                                .filter(path -> !scene.isLasting(path))
                                .limit(Math.max(0, Math.min(excess, MAX_DELETES)))
                                .map(Write::delete))
                .toList();
    }

    private void commit(Did did, Map<RepoPath, Bytes> before, List<Write> writes, Instant time) {
        network.commit(did, writes, time);
        timeline.note(did, writes, before.keySet());
    }
}
