package dev.weir.ingest.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.sync.RepoEvent;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.storage.catalog.Wanted;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.Head;
import dev.weir.storage.entries.LogEntry;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Single decisions. {@code SimulationTest} has them in combination. */
class AccountTrackerTest {
    private static final Did DID = new Did("did:plc:ana");
    private static final Handle HANDLE = new Handle("ana.test");
    private static final Instant NOW = Instant.parse("2025-01-01T00:00:00Z");
    private static final Bytes BLOCK = Bytes.wrap(new byte[1]);
    private static final Coverage COVERAGE =
            new Coverage(new Wanted(Set.of(new Nsid("com.example.wanted")), Set.of()), Set.of(), 7);

    private AccountTracker tracker = new AccountTracker(new Policy(1, true), AccountState.untracked(DID));

    /** Tree 0 is the empty one. */
    private static Cid tree(int n) {
        return n == 0 ? Mst.EMPTY_ROOT : Cid.ofBlock(Bytes.wrap(new byte[n]));
    }

    private static Tid rev(int n) {
        return Tid.at(NOW.plusSeconds(n));
    }

    /** Commit {@code n} has that seq, that rev and that tree. Returns the mark after it. */
    private Head.Resync commit(int n, Cid follows) {
        List<Proof.Change> changes = Stream.of("wanted", "other")
                .map(name -> new Proof.Change(RepoPath.parse("com.example." + name + "/a"), BLOCK))
                .toList();
        Commit commit = new Commit(DID, rev(n), tree(n), BLOCK, BLOCK);
        tracker.accept(
                new RepoEvent.Commit(n, DID, rev(n), tree(n), follows, BLOCK, List.of()),
                new Proof.Sound(commit, follows, changes),
                COVERAGE,
                NOW);
        return tracker.state().mark();
    }

    @Test
    void aCommitGivesItsWantedRecordsAndThenItsHead() {
        commit(1, tree(0));
        assertThat(tracker.takeEntries())
                .containsExactly(
                        new LogEntry.RecordEntry(
                                RecordUri.parse("at://did:plc:ana/com.example.wanted/a"),
                                rev(1),
                                NOW.toEpochMilli(),
                                BLOCK),
                        new LogEntry.HeadEntry(DID, new Head(new Head.Repo(rev(1), tree(1)), 1, 1, null, 7, null)));
    }

    @Test
    void aFirstCommitAsksForHistoryOnlyIfItIsWanted() {
        assertThat(commit(5, tree(4))).isEqualTo(Head.Resync.HISTORY);
        tracker = new AccountTracker(new Policy(1, false), AccountState.untracked(DID));
        assertThat(commit(5, tree(4))).isNull();
        assertThat(commit(6, null))
                .as("a commit that cannot show what it follows")
                .isEqualTo(Head.Resync.BROKEN_CHAIN);
    }

    @Test
    void aSeqIsARepeatOnlyWithinItsNumbering() {
        commit(1, tree(0));
        assertThat(tracker.isRepeat(1)).isTrue();
        assertThat(tracker.isRepeat(2)).isFalse();
        assertThat(new AccountTracker(new Policy(2, true), tracker.state()).isRepeat(1))
                .isFalse();
    }

    @Test
    void oldAndFarFutureRevsAndInactiveAccountsAreRefusedUnhashed() {
        commit(1, tree(0));
        assertThat(tracker.screen(rev(1), NOW).reason()).isEqualTo(RefusalReason.OLD_REV);
        assertThat(tracker.screen(rev(300), NOW)).isNull();
        assertThat(tracker.screen(rev(301), NOW).reason()).isEqualTo(RefusalReason.FUTURE_REV);
        assertThat(tracker.begin(COVERAGE).orElseThrow().objection(rev(301), NOW))
                .contains("is dated");
        tracker.setStatus(2, AccountStatus.DEACTIVATED);
        assertThat(tracker.screen(rev(3), NOW).reason()).isEqualTo(RefusalReason.ACCOUNT_INACTIVE);
    }

    @Test
    void aForgeryCannotMakeWeirFetchARepositoryWhoseChainItHas() {
        commit(1, tree(0));
        tracker.refuse(RefusalReason.BAD_SIGNATURE);
        assertThat(tracker.state().mark()).isNull();
        tracker.refuse(RefusalReason.LOOKUP_FAILED);
        assertThat(tracker.state().mark()).isEqualTo(Head.Resync.UNVERIFIED);
    }

    @Test
    void aPdsAloneCannotLiftATakedown() {
        commit(1, tree(0));
        tracker.setStatus(2, new AccountStatus(false, "takendown"));
        assertThat(tracker.begin(COVERAGE).orElseThrow().takeStatus(AccountStatus.ACTIVE, false))
                .isFalse();
        assertThat(tracker.state().status().active()).isFalse();
    }

    @Test
    void anOutageTakesNoHandleAwayThatIsStillClaimed() {
        Function<Handle, Lookup<DidDocument>> claiming =
                handle -> new Lookup.Found<>(new DidDocument(DID, null, null, handle));
        HandleCheck named = new HandleCheck(HANDLE, 1, HandleCheck.State.SETTLED);
        BiFunction<Lookup<DidDocument>, Lookup<Handle>, Handle> outcome = (document, check) ->
                HandleRules.after(named, document, check, NOW).handle();
        assertThat(outcome.apply(claiming.apply(HANDLE), new Lookup.Failed<>("down")))
                .isEqualTo(HANDLE);
        assertThat(outcome.apply(new Lookup.Failed<>("down"), new Lookup.Failed<>("down")))
                .isEqualTo(HANDLE);
        assertThat(outcome.apply(claiming.apply(HANDLE), new Lookup.Absent<>("gone")))
                .isNull();
        assertThat(outcome.apply(claiming.apply(new Handle("new.test")), new Lookup.Failed<>("down")))
                .isNull();
    }
}
