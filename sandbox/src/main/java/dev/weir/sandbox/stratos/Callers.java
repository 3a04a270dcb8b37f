package dev.weir.sandbox.stratos;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.identity.HttpDidResolver;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.identity.ServiceDocument;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.tokens.ServiceToken;
import dev.weir.atproto.tokens.TokenException;
import dev.weir.queryapi.http.Request;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.stratos.Switches.Credential;
import java.net.URI;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds out who calls. An account of the network is a viewer, and any other caller with a credential is an AppView. */
final class Callers implements AutoCloseable {
    /** Who calls. An AppView may read everything. */
    record Caller(boolean isAppView, Optional<Did> viewer) {
        static final Caller NOBODY = new Caller(false, Optional.empty());
        static final Caller APP_VIEW = new Caller(true, Optional.empty());
    }

    private final Network network;
    private final Supplier<Did> service;
    private final String secret;
    private final Switches switches;
    private final GuardedHttpClient http = new GuardedHttpClient(OutboundPolicy.LOOPBACK, List.of());
    private final Set<String> usedTokens = Collections.newSetFromMap(
            Caffeine.newBuilder().maximumSize(10_000).<String, Boolean>build().asMap());

    Callers(Network network, Supplier<Did> service, String secret, Switches switches) {
        this.network = network;
        this.service = service;
        this.secret = secret;
        this.switches = switches;
    }

    Caller ofCall(Request request) {
        return bearer(request)
                .map(text -> text.equals(secret) ? Caller.APP_VIEW : ofToken(text, request))
                .orElse(Caller.NOBODY);
    }

    boolean maySubscribe(Request request) {
        Predicate<String> isToken = text -> ofToken(text, request).isAppView();
        return Stream.of(Credential.values()).filter(switches::accepts).anyMatch(form -> switch (form) {
            case TOKEN_AS_SYNC_TOKEN ->
                request.find("syncToken").filter(isToken).isPresent();
            case TOKEN_AS_BEARER -> bearer(request).filter(isToken).isPresent();
            case SECRET_AS_SYNC_TOKEN -> request.find("syncToken").equals(Optional.of(secret));
            case SECRET_AS_TOKEN -> request.find("token").equals(Optional.of(secret));
            case SECRET_AS_BEARER -> bearer(request).equals(Optional.of(secret));
        });
    }

    private static Optional<String> bearer(Request request) {
        return Optional.ofNullable(request.headers().get("authorization"))
                .filter(header -> header.startsWith("Bearer "))
                .map(header -> header.substring("Bearer ".length()));
    }

    /** A bad token counts as none, as in the real service. Each is good once. */
    private Caller ofToken(String text, Request request) {
        try {
            ServiceToken token = ServiceToken.parse(text);
            token.requireUnexpired(Instant.now());
            token.requireMethod(new Nsid(request.path().substring("/xrpc/".length())));
            Optional<Account> account = network.find(token.issuer());
            boolean isGood = token.audience().equals(service.get().value())
                    && account.map(found -> found.key().publicKey())
                            .or(() -> keyOfAppView(token.issuer()))
                            .filter(token::isSignedBy)
                            .isPresent()
                    && usedTokens.add(text);
            return isGood ? new Caller(account.isEmpty(), account.map(Account::did)) : Caller.NOBODY;
        } catch (TokenException e) {
            return Caller.NOBODY;
        }
    }

    /** Only an AppView on this machine can be looked up. */
    private Optional<PublicKey> keyOfAppView(Did did) {
        if (!did.value().startsWith("did:web:localhost")) {
            return Optional.empty();
        }
        Lookup<ServiceDocument> document = new HttpDidResolver(http, URI.create("http://localhost"))
                .resolveService(did)
                .join();
        return document instanceof Lookup.Found<ServiceDocument> found
                ? Optional.ofNullable(found.value().keys().get("atproto"))
                : Optional.empty();
    }

    @Override
    public void close() {
        http.close();
    }
}
