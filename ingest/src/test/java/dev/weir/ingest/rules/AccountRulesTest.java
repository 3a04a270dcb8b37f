package dev.weir.ingest.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.Sha256;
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
import dev.weir.storage.log.Head;
import dev.weir.storage.log.LogEntry;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AccountRulesTest {
    private static final Did DID = new Did("did:plc:ana");
    private static final Handle HANDLE = new Handle("ana.test");
    private static final Instant NOW = Instant.parse("2025-01-01T00:00:00Z");
    private static final PrivateKey KEY = new PrivateKey(Curve.SECP256K1, Bytes.wrap(Sha256.of(new byte[1])));
    private static final Wanted WANTED = new Wanted(Set.of(new Nsid("com.example.wanted")), Set.of());
    private static final AccountRules RULES = new AccountRules(1, true);
    private static final AccountState NEW = AccountState.untracked(DID);

    /** Tree 0 is the empty one. */
    private static Cid tree(int n) {
        return n == 0 ? Mst.EMPTY_ROOT : Cid.ofBlock(Bytes.wrap(new byte[n]));
    }

    private static Tid rev(int n) {
        return Tid.at(NOW.plusSeconds(n));
    }

    /** Commit {@code n} has that seq, that rev and that tree. */
    private static List<LogEntry> commit(AccountRules rules, AccountState account, int n, Cid follows) {
        Bytes block = Bytes.wrap(new byte[1]);
        List<Proof.Change> changes = Stream.of("wanted", "other")
                .map(name -> new Proof.Change(RepoPath.parse("com.example." + name + "/a"), block))
                .toList();
        RepoEvent event = new RepoEvent.Commit(n, DID, rev(n), tree(n), follows, block, List.of());
        return rules.accept(
                account, event, new Proof.Sound(Commit.sign(DID, rev(n), tree(n), KEY), follows, changes), WANTED, NOW);
    }

    private static AccountState after(AccountState account, int n, Cid follows) {
        return account.after(commit(RULES, account, n, follows));
    }

    private final AccountState atOne = after(NEW, 1, tree(0));

    @Test
    void aCommitGivesItsWantedRecordsAndThenItsHead() {
        assertThat(commit(RULES, atOne, 2, tree(1)))
                .containsExactly(
                        new LogEntry.RecordEntry(
                                RecordUri.parse("at://did:plc:ana/com.example.wanted/a"),
                                rev(2),
                                NOW.toEpochMilli(),
                                Bytes.wrap(new byte[1])),
                        new LogEntry.HeadEntry(DID, new Head(new Head.Repo(rev(2), tree(2)), 1, 2, null)));
    }

    @Test
    void aFirstCommitAsksForHistoryOnlyIfThereIsSomeAndItIsWanted() {
        assertThat(atOne.head().resync()).isNull();
        assertThat(after(NEW, 5, tree(4)).head().resync()).isEqualTo(Head.Resync.HISTORY);
        assertThat(NEW.after(commit(new AccountRules(1, false), NEW, 5, tree(4)))
                        .head()
                        .resync())
                .isNull();
    }

    @Test
    void aCommitOffTheChainIsWrittenAndItsMarkOutlastsLaterCommits() {
        assertThat(commit(RULES, atOne, 3, tree(2))).hasAtLeastOneElementOfType(LogEntry.RecordEntry.class);
        assertThat(after(after(atOne, 3, tree(2)), 4, tree(3)).head().resync()).isEqualTo(Head.Resync.BROKEN_CHAIN);
        assertThat(after(atOne, 2, null).head().resync())
                .as("a commit that cannot show what it follows")
                .isEqualTo(Head.Resync.BROKEN_CHAIN);
    }

    @Test
    void aSeqIsARepeatOnlyWithinItsNumbering() {
        assertThat(RULES.isRepeat(atOne, 1)).isTrue();
        assertThat(RULES.isRepeat(atOne, 2)).isFalse();
        assertThat(new AccountRules(2, true).isRepeat(atOne, 1)).isFalse();
    }

    @Test
    void oldAndFarFutureRevsAndInactiveAccountsAreRefusedUnhashed() {
        assertThat(RULES.screen(atOne, rev(1), NOW).reason()).isEqualTo(RefusalReason.OLD_REV);
        assertThat(RULES.screen(atOne, rev(300), NOW)).isNull();
        assertThat(RULES.screen(atOne, rev(301), NOW).reason()).isEqualTo(RefusalReason.FUTURE_REV);
        assertThat(RULES.screen(atOne.after(RULES.setStatus(atOne, 2, AccountStatus.DEACTIVATED)), rev(3), NOW)
                        .reason())
                .isEqualTo(RefusalReason.ACCOUNT_INACTIVE);
    }

    @Test
    void aForgeryCannotMakeWeirFetchARepositoryWhoseChainItHas() {
        assertThat(RULES.refuse(atOne, RefusalReason.BAD_SIGNATURE)).isEmpty();
        assertThat(NEW.after(RULES.refuse(NEW, RefusalReason.BAD_SIGNATURE))
                        .head()
                        .resync())
                .isEqualTo(Head.Resync.UNVERIFIED);
        assertThat(atOne.after(RULES.refuse(atOne, RefusalReason.LOOKUP_FAILED))
                        .head()
                        .resync())
                .isEqualTo(Head.Resync.UNVERIFIED);
    }

    @Test
    void aReturnAndADeletionAreMarked() {
        AccountState away = atOne.after(RULES.setStatus(atOne, 2, AccountStatus.DEACTIVATED));
        assertThat(away.head().resync()).isNull();
        assertThat(away.after(RULES.setStatus(away, 3, AccountStatus.ACTIVE))
                        .head()
                        .resync())
                .isEqualTo(Head.Resync.REACTIVATED);
        assertThat(away.after(RULES.setStatus(away, 3, AccountStatus.DELETED))
                        .head()
                        .resync())
                .isEqualTo(Head.Resync.DELETED);
    }

    @Test
    void anOutageTakesNoHandleAwayThatIsStillClaimed() {
        Function<Handle, Lookup<DidDocument>> claiming =
                handle -> new Lookup.Found<>(new DidDocument(DID, null, null, handle));
        AccountState named =
                atOne.after(RULES.setHandle(atOne, claiming.apply(HANDLE), new Lookup.Found<>(HANDLE), NOW));
        BiFunction<Lookup<DidDocument>, Lookup<Handle>, Handle> outcome =
                (document, check) -> named.after(RULES.setHandle(named, document, check, NOW))
                        .handle()
                        .handle();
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
