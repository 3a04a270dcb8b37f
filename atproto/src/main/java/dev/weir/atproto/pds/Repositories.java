package dev.weir.atproto.pds;

import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.identity.DidCache;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.HandleResolver;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Finds an account's PDS, and holds what comes from anywhere against the account's key. Each call blocks. */
public record Repositories(DidCache documents, HandleResolver handles, GuardedHttpClient http, DownloadLimits limits) {
    /** The DID itself, or the one that a handle leads to, if that claims the handle. */
    public Did identify(AtIdentifier account) throws FetchException {
        if (account instanceof Did did) {
            return did;
        }
        Did did = found(handles.resolve((Handle) account).join(), account);
        if (!account.equals(document(did, System.nanoTime()).claimedHandle())) {
            throw new FetchException(account + " leads to " + did + ", which does not claim that handle");
        }
        return did;
    }

    /** The PDS in a document that is no older than {@code moment}, by {@link System#nanoTime}. */
    public URI locate(Did did, long moment) throws FetchException {
        URI pds = document(did, moment).pds();
        if (pds == null) {
            throw new FetchException("the DID document of " + did + " names no PDS");
        }
        return pds;
    }

    /** A client for the account's PDS of this moment. */
    public HostClient hostOf(Did did) throws FetchException {
        return new HostClient(http, locate(did, System.nanoTime()), limits);
    }

    /** Checks every hash and the whole tree. It is not to be believed until it has passed {@link #verify}. */
    public static RepoSnapshot readWhole(Spool car) throws FetchException {
        try {
            return RepoSnapshot.ofWhole(car);
        } catch (DataException e) {
            throw new FetchException("not a sound CAR of a repository: " + e.getMessage());
        }
    }

    /**
     * Checks the account and the signature.
     *
     * @param expected null to take a repository of any account
     */
    public RepoSnapshot verify(RepoSnapshot snapshot, @Nullable Did expected) throws FetchException {
        long started = System.nanoTime();
        Commit commit = snapshot.commit();
        if (expected != null && !commit.did().equals(expected)) {
            throw new FetchException("the CAR is the repository of another account, " + commit.did());
        }
        // The key may have been rotated since it was cached.
        if (!isSigned(commit, found(documents.resolve(commit.did()).join(), commit.did()))
                && !isSigned(commit, document(commit.did(), started))) {
            throw new FetchException("the CAR's signature was not made by the current key of " + commit.did());
        }
        return snapshot;
    }

    private static boolean isSigned(Commit commit, DidDocument document) {
        PublicKey key = document.signingKey();
        return key != null && commit.isSignedBy(key);
    }

    private DidDocument document(Did did, long moment) throws FetchException {
        return found(documents.resolveSince(did, moment).join(), did);
    }

    private static <T> T found(Lookup<T> lookup, AtIdentifier subject) throws FetchException {
        if (lookup instanceof Lookup.Found<T> found) {
            return found.value();
        }
        String reason =
                lookup instanceof Lookup.Absent<T> absent ? absent.reason() : ((Lookup.Failed<T>) lookup).reason();
        throw new FetchException(subject + " cannot be resolved: " + reason);
    }
}
