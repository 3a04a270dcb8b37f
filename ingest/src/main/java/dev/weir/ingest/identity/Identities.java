package dev.weir.ingest.identity;

import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.identity.DidCache;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.DidResolver;
import dev.weir.atproto.identity.HandleResolver;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Ingest's look-ups. It outlives each run, so that a restart after a stall does not resolve every account again. */
public final class Identities {
    /** A handle check: the document that it began with, and what came of the handle that this claims. */
    public record HandleOutcome(Lookup<DidDocument> document, Lookup<Handle> handle) {}

    private static final GuardedHttpClient.Limits STATUS_LIMITS =
            new GuardedHttpClient.Limits(8192, Duration.ofSeconds(3));

    private final DidCache documents;
    private final HandleResolver handles;
    private final GuardedHttpClient http;
    private final DownloadLimits limits;

    public Identities(
            DidResolver dids,
            HandleResolver handles,
            GuardedHttpClient http,
            DownloadLimits limits,
            MeterRegistry registry) {
        this.limits = limits;
        UnaryOperator<Lookup<DidDocument>> countDid = counting(registry, "did");
        UnaryOperator<Lookup<Did>> countHandle = counting(registry, "handle");
        documents = new DidCache(did -> dids.resolve(did).thenApply(countDid), System::nanoTime);
        this.handles = handle -> handles.resolve(handle).thenApply(countHandle);
        this.http = http;
    }

    private static <T> UnaryOperator<Lookup<T>> counting(MeterRegistry registry, String kind) {
        Function<String, Counter> counter = outcome -> Counter.builder("weir.identity.lookups")
                .description("Look-ups of DID documents and handles")
                .tags("kind", kind, "outcome", outcome)
                .register(registry);
        Counter found = counter.apply("found");
        Counter absent = counter.apply("absent");
        Counter failed = counter.apply("failed");
        return outcome -> {
            (outcome instanceof Lookup.Found ? found : outcome instanceof Lookup.Absent ? absent : failed).increment();
            return outcome;
        };
    }

    /** Its clock is {@link System#nanoTime}. */
    public DidCache documents() {
        return documents;
    }

    /** It has no cache. */
    public HandleResolver handles() {
        return handles;
    }

    public Repositories repositories() {
        return new Repositories(documents, handles, http, limits);
    }

    public CompletableFuture<HandleOutcome> checkHandle(Did did) {
        return documents
                .resolve(did)
                .thenCompose(document -> document instanceof Lookup.Found<DidDocument> found
                        ? handles.verify(found.value()).thenApply(handle -> new HandleOutcome(document, handle))
                        : CompletableFuture.completedFuture(
                                new HandleOutcome(document, document.then(none -> new Lookup.Absent<>("")))));
    }

    /** True only if the PDS that the DID names, as of {@code moment}, says that the account is active. */
    public CompletableFuture<Boolean> isActiveAtItsPds(Did did, long moment) {
        return documents.resolveSince(did, moment).thenCompose(document -> {
            URI pds = document instanceof Lookup.Found<DidDocument> found
                    ? found.value().pds()
                    : null;
            if (pds == null) {
                return CompletableFuture.completedFuture(false);
            }
            URI url = Urls.withParameter(Urls.xrpc(pds, "com.atproto.sync.getRepoStatus"), "did", did);
            return http.get(url, "application/json", STATUS_LIMITS)
                    .handle((answer, failure) -> failure == null
                            && answer.status() == 200
                            && answer.json().path("active").booleanValue());
        });
    }
}
