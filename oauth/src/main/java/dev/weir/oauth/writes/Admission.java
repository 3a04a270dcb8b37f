package dev.weir.oauth.writes;

import dev.weir.atproto.syntax.Did;
import dev.weir.oauth.access.Account;
import dev.weir.queryapi.http.HttpError;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Shares a lane's workers out, so that neither one account nor one slow PDS can have them all. */
final class Admission {
    private static final Duration TURN_WAIT = Duration.ofSeconds(20);

    private final String what;
    private final int perAccount;
    private final int perHost;
    private final Map<Object, Integer> inHand = new HashMap<>();
    private final Map<Did, Lock> turns = new HashMap<>();

    Admission(String what, int perAccount, int perHost) {
        this.what = what;
        this.perAccount = perAccount;
        this.perHost = perHost;
    }

    /** Refuses at once if the account or its host has its share. */
    <T> T admit(Account account, Supplier<T> work) {
        Did did = account.did();
        String host = String.valueOf(account.pds().getAuthority());
        enter(did, host);
        try {
            return work.get();
        } finally {
            leave(did, host);
        }
    }

    /** Within {@link #admit}: runs after the account's earlier work in this process, as its PDS would have it. */
    <T> T inTurn(Account account, Supplier<T> work) {
        Lock turn = turnOf(account.did());
        try {
            if (!turn.tryLock(TURN_WAIT.toSeconds(), TimeUnit.SECONDS)) {
                throw HttpError.unavailable("The account's earlier " + what + " still wait for its PDS. Try again.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw HttpError.unavailable("Weir is stopping");
        }
        try {
            return work.get();
        } finally {
            turn.unlock();
        }
    }

    private synchronized Lock turnOf(Did did) {
        return turns.computeIfAbsent(did, unused -> new ReentrantLock(true));
    }

    private synchronized void enter(Did did, String host) {
        if (inHand.getOrDefault(did, 0) >= perAccount) {
            throw new HttpError(
                            429,
                            "RateLimitExceeded",
                            "An account may have " + perAccount + " " + what + " under way. Wait for one to end.")
                    .withHeaders(Map.of("Retry-After", "1"));
        } else if (inHand.getOrDefault(host, 0) >= perHost) {
            throw HttpError.unavailable("Too many " + what + " are waiting for " + host + ". Try again.");
        }
        inHand.merge(did, 1, Integer::sum);
        inHand.merge(host, 1, Integer::sum);
    }

    private synchronized void leave(Did did, String host) {
        Stream.of(did, host).forEach(key -> inHand.computeIfPresent(key, (same, n) -> n == 1 ? null : n - 1));
        if (!inHand.containsKey(did)) {
            turns.remove(did);
        }
    }
}
