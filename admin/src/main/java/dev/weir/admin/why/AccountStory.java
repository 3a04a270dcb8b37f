package dev.weir.admin.why;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.sync.RefusalReason;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.ingest.ledger.Refusals;
import dev.weir.ingest.queue.FetchQueue;
import dev.weir.ingest.queue.Listings;
import dev.weir.ingest.rules.AccountState;
import dev.weir.storage.entries.Head;
import dev.weir.storage.postgres.Sql;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What ingest knows of an account, in sentences.
 *
 * @param queued null unless its PDS is to be asked
 * @param fullness why records of it have been left out; null if none has
 */
record AccountStory(
        AccountState state,
        FetchQueue.@Nullable Entry queued,
        boolean hasHistory,
        List<Refusals.Kept> refusals,
        @Nullable String fullness) {
    static AccountStory read(Sql sql, Did did) {
        AccountState state = Ledger.load(sql, did);
        Head head = state.head();
        return new AccountStory(
                state,
                FetchQueue.find(sql, List.of(did)).stream().findFirst().orElse(null),
                head != null && head.coverage() >= Listings.coverage(sql),
                Refusals.of(sql, did),
                Refusals.fullness(sql, did).orElse(null));
    }

    /** Where the account stands, or a record of it that is nowhere to be found. */
    Explanation explain(String subject, Explanation.Verdict ifFollowed, String whenFollowed) {
        Did did = state.did();
        Head.Repo repo = state.repo();
        if (!state.status().active()) {
            return hidden(subject);
        } else if (queued != null) {
            return new Explanation(
                    subject,
                    Explanation.Verdict.WAITING,
                    waiting(),
                    queued.problem() == null ? "Wait for it." : "Wait, or try again now with: weir backfill " + did);
        } else if (repo == null) {
            return new Explanation(
                    subject,
                    Explanation.Verdict.NEVER_SEEN,
                    List.of("Weir has never seen a commit of " + did + " in a collection that an app wants."),
                    "Fetch its repository with: weir backfill " + did);
        }
        String followed = whenFollowed + " The account's last verified commit is rev " + repo.rev() + ".";
        if (fullness != null) {
            return new Explanation(
                    subject,
                    ifFollowed == Explanation.Verdict.SERVED ? ifFollowed : Explanation.Verdict.REFUSED,
                    List.of(
                            followed,
                            "New records of the account have been left out, by the check "
                                    + RefusalReason.TOO_MANY_RECORDS.label() + ": " + fullness + "."),
                    "To keep more, raise --max-account-records. Once there is room, run: weir backfill " + did);
        }
        return hasHistory
                ? new Explanation(
                        subject,
                        ifFollowed,
                        List.of(followed),
                        ifFollowed == Explanation.Verdict.SERVED
                                ? null
                                : "Ask its PDS with: weir verify " + subject
                                        + ". If the record is there, run: weir audit --repair " + did)
                : new Explanation(
                        subject,
                        ifFollowed == Explanation.Verdict.SERVED ? ifFollowed : Explanation.Verdict.NEVER_SEEN,
                        List.of(followed, "What the account wrote before Weir first saw it has not been fetched."),
                        "Fetch its history with: weir backfill " + did);
    }

    Explanation hidden(String subject) {
        String status = requireNonNullElse(state.status().reason(), "inactive");
        boolean isDeleted = state.status().equals(AccountStatus.DELETED);
        return new Explanation(
                subject,
                Explanation.Verdict.HIDDEN,
                List.of("The account's status is " + status + ", so its records are "
                        + (isDeleted ? "hidden, and removed from the tables and the log." : "hidden. They are kept.")),
                isDeleted
                        ? null
                        : "They come back when the account does. If it is back already, run: weir audit --repair "
                                + state.did());
    }

    /** Nothing if the account is not in the queue. */
    List<String> waiting() {
        if (queued == null) {
            return List.of();
        }
        String cause = switch (queued.reason()) {
            case AUDIT -> "an audit, since events may have been lost";
            case LISTED, HISTORY -> "a backfill of its history";
            case UNVERIFIED -> "a resync, since one of its commits could not be verified";
            case BROKEN_CHAIN -> "a resync, since a commit was missed";
            case REQUESTED -> "a backfill that was asked for";
            case REACTIVATED -> "a resync, since it has returned";
            case DELETED -> "its records to be removed";
        };
        Instant retryAt = queued.retryAt();
        String when = retryAt == null ? "It is due now." : "The next attempt is at " + Datetimes.format(retryAt) + ".";
        return Stream.concat(
                        Stream.of("The account is waiting for " + cause + ". " + when),
                        Stream.ofNullable(queued.problem())
                                .map(problem -> (queued.attempts() == 0
                                                ? "Its host is paused: "
                                                : "Attempt " + queued.attempts() + " failed: ")
                                        + problem + "."))
                .toList();
    }

    /** Whether a refusal may be why the path is empty. An old commit that came again keeps nothing out of a whole history. */
    boolean wasKeptOut(RepoPath path) {
        return refusals.stream()
                .map(Refusals.Kept::refusal)
                .anyMatch(refusal -> refusal.paths().contains(path.toString())
                        && refusal.reason() != RefusalReason.TOO_MANY_RECORDS
                        && !(hasHistory && refusal.reason() == RefusalReason.OLD_REV));
    }

    /** The newest refusals: of frames that named the path, or with null, of any. */
    List<String> refused(@Nullable RepoPath path, int limit) {
        return refusals.stream()
                .filter(kept -> kept.refusal().reason() != RefusalReason.TOO_MANY_RECORDS) // told once, by its fullness
                .filter(kept -> path == null || kept.refusal().paths().contains(path.toString()))
                .limit(limit)
                .map(kept -> "Frame %s%s was refused at %s, by the check %s: %s."
                        .formatted(
                                kept.refusal().seq(),
                                path == null ? "" : ", which named it,",
                                Datetimes.format(kept.time()),
                                kept.refusal().reason().label(),
                                kept.refusal().detail()))
                .toList();
    }
}
