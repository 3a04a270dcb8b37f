package dev.weir.pages.lookup;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.HostClient;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.repo.MissingBlockException;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Fetches what no table has. Every method may wait, within a request's budget, and throws a {@link Refusal.Refused}. */
public final class OnDemand implements AutoCloseable {
    /** The largest record, with its proof. */
    private static final DownloadLimits LIMITS = new DownloadLimits(3 << 20, Duration.ofSeconds(8));

    private static final int MAX_COLLECTIONS = 200;
    private static final int MAX_WISHES = 50_000;

    /** A record that is in a commit which its account has signed. */
    record Proven(String cid, MapValue value, int bytes) {}

    /**
     * Where an account's records are.
     *
     * @param host as a takedown names it
     * @param rev its last commit that Weir has seen. Nothing from before that is taken from the cache
     */
    record Home(Did did, URI pds, String host, String rev) {}

    private final Repositories repositories;
    private final Function<URI, String> hostNames;
    private final Path scratch;
    private final Patience patience = new Patience(Duration.ofSeconds(2));
    private final Calls calls;
    private final AsyncCache<Handle, Lookup<Did>> handles = Caffeine.newBuilder()
            .maximumSize(10_000)
            .expireAfter(Expiry.<Handle, Lookup<Did>>writing(
                    (handle, found) -> Duration.ofSeconds(found instanceof Lookup.Found ? 60 : 10)))
            .buildAsync();

    private final Cache<Did, Boolean> signedInOnly =
            Caffeine.newBuilder().maximumSize(MAX_WISHES).build();

    /** The function gives a PDS the name that its takedown would have. */
    public OnDemand(Repositories repositories, Function<URI, String> hostNames, Path scratch, MeterRegistry registry) {
        this.repositories = repositories;
        this.hostNames = hostNames;
        this.scratch = scratch;
        calls = new Calls(patience, registry);
    }

    /** Throws for an account on a host that is taken down, which is then never called. */
    Home homeOf(Did did, Index index, Budget budget) {
        URI pds = document(did, budget).pds();
        if (pds == null) {
            throw Refusal.NOT_FOUND.quietly();
        }
        String host = hostNames.apply(pds);
        if (Index.hides(index.marksOn(host, ""))) {
            throw Refusal.HIDDEN.quietly();
        }
        return new Home(did, pds, host, index.revOf(did));
    }

    /** The account that a handle leads to, if that claims the handle. */
    Did ownerOf(Handle handle, Budget budget) {
        Did did = resolve(handle, budget);
        if (!handle.equals(document(did, budget).claimedHandle())) {
            throw Refusal.NOT_FOUND.quietly();
        }
        return did;
    }

    /** {@link Handle#INVALID} unless the one that it claims leads back to it. */
    Handle handleOf(Did did, Budget budget) {
        return Optional.ofNullable(document(did, budget).claimedHandle())
                .filter(handle -> Refusal.attempt(() -> resolve(handle, budget)).equals(Optional.of(did)))
                .orElse(Handle.INVALID);
    }

    private Did resolve(Handle handle, Budget budget) {
        if (handles.getIfPresent(handle) == null) {
            budget.spend();
        }
        return found(
                handle,
                patience.await(
                        handle.toString(),
                        handles.get(
                                handle,
                                (key, executor) -> repositories.handles().resolve(key)),
                        budget));
    }

    private DidDocument document(Did did, Budget budget) {
        if (repositories.documents().peek(did) == null) {
            budget.spend();
        }
        String host = did.value().startsWith("did:plc:") ? "The PLC directory" : did.value();
        return found(did, patience.await(host, repositories.documents().resolve(did), budget));
    }

    private static <T> T found(AtIdentifier account, Lookup<T> lookup) {
        if (lookup instanceof Lookup.Found<T> found) {
            return found.value();
        }
        throw lookup instanceof Lookup.Failed<T> failed
                ? Refusal.UPSTREAM.because("Cannot look up " + account + ": " + failed.reason())
                : Refusal.NOT_FOUND.quietly();
    }

    Proven record(Home home, RepoPath path, Budget budget) {
        return calls.get(home.host(), List.of(home, path), budget, onWaitAsked -> {
            try (Spool car = new Spool(scratch)) {
                client(home, onWaitAsked).getRecord(new RecordUri(home.did(), path), car);
                return prove(home.did(), path, car);
            }
        });
    }

    private Calls.Sized<Proven> prove(Did did, RepoPath path, Spool car) {
        try {
            Bytes block = repositories
                    .verify(RepoSnapshot.ofPart(car), did)
                    .find(path)
                    .orElseThrow(Refusal.NOT_FOUND::quietly);
            return new Calls.Sized<>(
                    new Proven(Cid.ofBlock(block).toString(), DataModel.decodeRecord(block), block.length()),
                    8 * block.length());
        } catch (FetchException | DataException | MissingBlockException e) {
            throw Refusal.UNPROVEN.because(
                    "What the account's server sent is not a record that the account has signed: " + e.getMessage());
        }
    }

    /** Keeps what an account's profile asked when it was last fetched, for when its server does not answer. */
    void noteWish(Did did, boolean isSignedInOnly) {
        signedInOnly.asMap().compute(did, (same, earlier) -> isSignedInOnly ? true : null);
    }

    boolean wasSignedInOnly(Did did) {
        return signedInOnly.getIfPresent(did) != null;
    }

    /** The server's bare word. */
    List<Nsid> collections(Home home, Budget budget) {
        return calls.get(home.host(), List.of(home), budget, onWaitAsked -> {
            List<Nsid> names = client(home, onWaitAsked).collections(home.did());
            return sized(names.stream().distinct().limit(MAX_COLLECTIONS).toList());
        });
    }

    /** The server's bare word. */
    List<RecordUri> records(Home home, Nsid collection, @Nullable RecordKey before, int limit, Budget budget) {
        return calls.get(
                home.host(),
                List.of(home, collection, Optional.ofNullable(before), limit),
                budget,
                onWaitAsked -> sized(client(home, onWaitAsked).records(home.did(), collection, before, limit)));
    }

    private static <T> Calls.Sized<List<T>> sized(List<T> names) {
        return new Calls.Sized<>(names, 512 * names.size());
    }

    <T> T await(Did owner, CompletableFuture<T> blob, Budget budget) {
        DidDocument document = repositories.documents().peek(owner);
        URI pds = document == null ? null : document.pds();
        return patience.await(pds == null ? owner.value() : hostNames.apply(pds), blob, budget);
    }

    private HostClient client(Home home, Consumer<Duration> onWaitAsked) {
        return new HostClient(repositories.http(), home.pds(), LIMITS, onWaitAsked);
    }

    @Override
    public void close() {
        calls.close();
    }
}
