package dev.weir.ingest.resync;

import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.HostClient;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import java.net.URI;
import java.util.function.Predicate;

/** One turn at an account's PDS, within one resync. */
public record PdsVisit(Fetcher fetcher, Resync resync, URI pds) {
    private Did did() {
        return resync.account().did();
    }

    /**
     * What the PDS says of the account. If it does not know the account at all, only the relay can tell a deletion from a
     * host that has lost its data.
     */
    public HostClient.Standing standing() throws FetchException {
        try {
            return fetcher.hosts().client(pds).standing(did());
        } catch (FetchException e) {
            AccountStatus known = resync.account().status();
            boolean isStillAway = !known.active() && e.kind() == FetchException.Kind.UNSUPPORTED;
            return new HostClient.Standing(isStillAway ? known : statusBehind(e), null);
        }
    }

    /** Fetches and verifies the repository. */
    public <T> T withRepository(Downloads.Use<T> use) throws FetchException {
        return fetcher.downloads()
                .with(did(), spool -> fetcher.hosts().client(pds).getRepo(did(), spool), use);
    }

    /** The inactive status that explains a failure. It throws the failure if there is none. */
    AccountStatus statusBehind(FetchException failure) throws FetchException {
        AccountStatus given = failure.status();
        if (given != null) {
            return given;
        }
        if (failure.kind() == FetchException.Kind.UNSUPPORTED && relaySays(AccountStatus.DELETED::equals)) {
            return AccountStatus.DELETED;
        }
        throw failure;
    }

    private boolean relaySays(Predicate<AccountStatus> test) {
        try {
            return test.test(
                    fetcher.hosts().client(fetcher.relay()).standing(did()).status());
        } catch (FetchException e) {
            return false;
        }
    }

    /**
     * Takes a status from the PDS, if a fresh DID document still names it: the host that an account has left calls it
     * deactivated. Returns whether the status has changed.
     */
    public boolean believe(AccountStatus status) throws FetchException {
        if (status.active() == resync.account().status().active() && !status.equals(AccountStatus.DELETED)) {
            return false;
        }
        boolean relayAgrees = status.active() && relaySays(AccountStatus::active);
        return fetcher.repositories().locate(did(), System.nanoTime()).equals(pds)
                && resync.step(steps -> steps.takeStatus(status, relayAgrees));
    }
}
