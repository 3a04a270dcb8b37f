package dev.weir.sandbox.oauth;

import com.nimbusds.jwt.JWTClaimsSet;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.sandbox.memory.StoredMap;
import dev.weir.sandbox.proofs.DpopProofs;
import dev.weir.sandbox.proofs.OAuthError;
import dev.weir.sandbox.proofs.Seal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps grants, and makes and reads their tokens. A token names its grant and generation, so none need be stored. */
public record Grants(StoredMap store, Seal seal, InstantSource clock) {
    private static final String ACCESS = "at+jwt";
    private static final String REFRESH = "oauth-refresh+jwt";
    private static final String GENERATION = "gen";
    private static final Duration ACCESS_LIFE = Duration.ofHours(1);
    private static final Duration REFRESH_LIFE = Duration.ofDays(91);

    /** A token of a grant that stands. It may have been replaced, or have expired. */
    record Token(Grant grant, boolean isLatest, boolean hasExpired) {}

    /** Stores the grant, and gives the token endpoint's answer. */
    MapValue issue(Grant grant, boolean mayRefresh) {
        store.put(grant.id(), grant.toValue());
        Instant now = clock.instant();
        Duration left = Duration.between(now, grant.end());
        Duration life = Collections.min(List.of(ACCESS_LIFE, left));
        JWTClaimsSet.Builder access =
                claimsOf(grant).claim("client_id", grant.clientId()).claim("cnf", Map.of("jkt", grant.dpopKey()));
        return MapValue.builder()
                .put("access_token", seal.sign(ACCESS, access, now, life))
                .put("token_type", "DPoP")
                .putText(
                        "refresh_token",
                        mayRefresh
                                ? seal.sign(REFRESH, claimsOf(grant), now, Collections.min(List.of(REFRESH_LIFE, left)))
                                : null)
                .put("scope", grant.scope())
                .put("expires_in", life.toSeconds())
                .putText("sub", grant.did())
                .build();
    }

    private static JWTClaimsSet.Builder claimsOf(Grant grant) {
        return new JWTClaimsSet.Builder()
                .subject(grant.did().value())
                .claim("sid", grant.id())
                .claim(GENERATION, grant.generation());
    }

    /** The grant under which a call to the PDS is made, given the key that the call has proved. */
    public Grant ofAccess(String text, Optional<String> dpopKey) {
        Token token = read(ACCESS, text)
                .filter(Token::isLatest)
                .orElseThrow(() -> OAuthError.invalidToken(
                        "The access token is unknown, has been revoked, or has been replaced by a refresh"));
        if (token.hasExpired()) {
            throw OAuthError.invalidToken("The access token has expired");
        } else if (!token.grant().dpopKey().equals(dpopKey.orElseThrow(DpopProofs::missing))) {
            throw OAuthError.invalidToken("The access token is bound to another DPoP key");
        }
        return token.grant();
    }

    Optional<Token> ofRefresh(String text) {
        return read(REFRESH, text);
    }

    /** By a token, or by the code that began it. */
    Optional<Grant> ofAny(String text) {
        return ofRefresh(text)
                .or(() -> read(ACCESS, text).filter(Token::isLatest))
                .map(Token::grant)
                .or(() -> find(Randoms.hash(text)));
    }

    private Optional<Grant> find(String id) {
        return store.find(id).map(value -> Grant.parse(id, value));
    }

    private Optional<Token> read(String type, String text) {
        return seal.open(type, text)
                .flatMap(token -> token.text("sid")
                        .flatMap(this::find)
                        .map(grant -> new Token(
                                grant,
                                Long.valueOf(grant.generation())
                                        .equals(token.claims().getClaim(GENERATION)),
                                token.hasExpired(clock.instant()))));
    }

    void end(String id) {
        store.remove(id);
    }
}
