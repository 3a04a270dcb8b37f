package dev.weir.queryapi.viewers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.identity.DidCache;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.identity.ServiceDocument;
import dev.weir.atproto.identity.ServiceResolver;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.tokens.ServiceToken;
import dev.weir.atproto.tokens.TokenException;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.service.Origins;
import dev.weir.queryapi.service.Service;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Verifies the tokens that a PDS makes for its accounts. It never blocks. */
public final class ServiceTokens {
    private static final String SCHEME = "Bearer ";

    /** A token takes some 200 bytes here, so they all take a fortieth of the heap. */
    private static final long MAX_SPENT = Runtime.getRuntime().maxMemory() / 8192;

    /** The longest that a PDS lets a token live. */
    private static final Duration LONGEST_MEMORY = Duration.ofHours(1);

    /** Anybody can send a token in any name, and each bad one would cost the directory a look-up. */
    private static final int MAX_VAIN_LOOKUPS = 5;

    private static final Duration VAIN_WINDOW = Duration.ofSeconds(10);

    private final Supplier<Service> service;
    private final DidCache documents;
    private final Clock clock;
    private final AsyncLoadingCache<Did, Lookup<ServiceDocument>> ownDocument;
    private final Cache<Bytes, Duration> spent = Caffeine.newBuilder()
            .maximumSize(MAX_SPENT)
            .expireAfter(Expiry.<Bytes, Duration>creating((id, life) -> life))
            .executor(Runnable::run)
            .build();
    private final Cache<Did, AtomicInteger> vainLookups = Caffeine.newBuilder()
            .maximumSize(10_000)
            .expireAfterWrite(VAIN_WINDOW)
            .build();

    /** The cache's clock is {@link System#nanoTime}. */
    public ServiceTokens(Supplier<Service> service, DidCache documents, ServiceResolver services, Clock clock) {
        this.service = service;
        this.documents = documents;
        this.clock = clock;
        ownDocument = Caffeine.newBuilder()
                .expireAfterWrite(VAIN_WINDOW)
                .buildAsync((did, executor) -> services.resolveService(did));
    }

    /** The caller. It fails with a {@link TokenException}, or with an {@link HttpError} if it cannot tell. */
    CompletableFuture<Did> verify(String authorization, Nsid method) {
        long arrival = System.nanoTime();
        return CompletableFuture.completedFuture(authorization.strip())
                .thenApply(header -> {
                    if (!header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
                        throw new TokenException(
                                "BadJwt", "The Authorization header must be Bearer and a service token");
                    }
                    ServiceToken token =
                            ServiceToken.parse(header.substring(SCHEME.length()).strip());
                    token.requireUnexpired(clock.instant());
                    return token;
                })
                .thenCompose(token -> checkAudience(token).thenCompose(ours -> {
                    token.requireMethod(method);
                    Did issuer = token.issuer();
                    return checkSignature(token, issuer, arrival).thenApply(signed -> spend(token, issuer));
                }));
    }

    /** A DID that the operator keeps elsewhere may list this service under any id. */
    private CompletableFuture<?> checkAudience(ServiceToken token) {
        Service self = service.get();
        String audience = token.audience();
        if (audience.equals(self.did().value()) || audience.equals(self.audience())) {
            return CompletableFuture.completedFuture(true);
        }
        TokenException refusal = new TokenException(
                "BadJwtAudience",
                "The token is for " + Quoting.quote(audience) + ", and this service is " + self.audience());
        if (!audience.startsWith(self.did() + "#")) {
            throw refusal;
        }
        return ownDocument.get(self.did()).thenAccept(document -> {
            if (!(document instanceof Lookup.Found<ServiceDocument> found
                    && found.value().endpoints().stream()
                            .anyMatch(endpoint -> audience.equals(self.did() + "#" + endpoint.id())
                                    && Origins.of(endpoint.url()).equals(Origins.of(self.url()))))) {
                throw refusal;
            }
        });
    }

    /** A key may have changed unannounced, so a signature that fails is tried with a document that is newer than the request. */
    private CompletableFuture<?> checkSignature(ServiceToken token, Did issuer, long arrival) {
        return documents.resolve(issuer).thenCompose(known -> {
            if (isSigned(token, known)) {
                return CompletableFuture.completedFuture(null);
            }
            AtomicInteger vain = vainLookups.get(issuer, did -> new AtomicInteger());
            if (known instanceof Lookup.Failed || vain.get() >= MAX_VAIN_LOOKUPS) {
                throw refusal(issuer, known);
            }
            return documents.resolveSince(issuer, arrival).thenAccept(fresh -> {
                if (!isSigned(token, fresh)) {
                    vain.incrementAndGet();
                    throw refusal(issuer, fresh);
                }
            });
        });
    }

    private static boolean isSigned(ServiceToken token, Lookup<DidDocument> document) {
        PublicKey key = document instanceof Lookup.Found<DidDocument> found
                ? found.value().signingKey()
                : null;
        return key != null && token.isSignedBy(key);
    }

    private static RuntimeException refusal(Did issuer, Lookup<DidDocument> document) {
        if (document instanceof Lookup.Failed) { // not a 401, which would make the client sign its user out
            return HttpError.unavailable("The key of " + issuer + " could not be looked up. Try again.");
        }
        return document instanceof Lookup.Absent<DidDocument> absent
                ? new TokenException("BadJwtIss", issuer + " cannot be resolved: " + absent.reason())
                : new TokenException("BadJwtSignature", "The token is not signed by the key of " + issuer);
    }

    /** Last of all checks, so that only the account itself can use up one of its ids. */
    private Did spend(ServiceToken token, Did issuer) {
        token.id().ifPresent(id -> {
            Duration life = Collections.min(List.of(
                    Duration.between(clock.instant(), token.expiry()).abs().plusSeconds(1), LONGEST_MEMORY));
            if (spent.asMap().putIfAbsent(Bytes.wrap(Sha256.of((issuer + " " + id).getBytes(UTF_8))), life) != null) {
                throw new TokenException("JwtReplayed", "The token has been used. Get a new one for each request.");
            }
        });
        return issuer;
    }
}
