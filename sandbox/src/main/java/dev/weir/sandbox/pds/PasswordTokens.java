package dev.weir.sandbox.pds;

import com.nimbusds.jwt.JWTClaimsSet;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.queryapi.http.HttpError;
import dev.weir.sandbox.memory.StoredMap;
import dev.weir.sandbox.proofs.Seal;
import dev.weir.sandbox.proofs.Signed;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;

/** The tokens of sessions by password. The store has the refresh tokens that still work, each with its end. */
public record PasswordTokens(StoredMap store, Seal seal, InstantSource clock) {
    private static final String ACCESS = "at+jwt";
    private static final String REFRESH = "refresh+jwt";
    private static final String FULL_ACCESS = "com.atproto.access";
    private static final Duration ACCESS_LIFE = Duration.ofHours(2);
    private static final Duration REFRESH_LIFE = Duration.ofDays(90);

    /** How long a refresh token works after its first use, for a client that has lost the answer. */
    private static final Duration GRACE = Duration.ofHours(2);

    /** Adds a new pair of tokens to an answer. */
    MapValue.Builder issue(Did did, MapValue.Builder answer) {
        Instant now = clock.instant();
        String id = Randoms.next();
        endAt(id, now.plus(REFRESH_LIFE).toEpochMilli());
        return answer.put("accessJwt", seal.sign(ACCESS, claims(did, FULL_ACCESS), now, ACCESS_LIFE))
                .put(
                        "refreshJwt",
                        seal.sign(REFRESH, claims(did, "com.atproto.refresh").jwtID(id), now, REFRESH_LIFE));
    }

    private static JWTClaimsSet.Builder claims(Did did, String scope) {
        return new JWTClaimsSet.Builder().subject(did.value()).claim("scope", scope);
    }

    Did ownerOfAccess(String text) {
        Signed token = open(ACCESS, text);
        if (!token.text("scope").equals(Optional.of(FULL_ACCESS))) {
            throw new HttpError(
                    400, "InvalidToken", "An OAuth token goes with the scheme DPoP and a proof, not with Bearer");
        } else if (token.hasExpired(clock.instant())) {
            throw new HttpError(400, "ExpiredToken", "The token has expired");
        }
        return new Did(token.claims().getSubject());
    }

    /** Uses a refresh token, and returns whose it is. */
    Did spend(String text) {
        JWTClaimsSet claims = open(REFRESH, text).claims();
        long end =
                store.find(claims.getJWTID()).map(entry -> entry.integer("end")).orElse(0L);
        if (end <= clock.millis()) {
            throw new HttpError(400, "ExpiredToken", "The token has expired, or has been revoked");
        }
        endAt(claims.getJWTID(), Math.min(end, clock.millis() + GRACE.toMillis()));
        return new Did(claims.getSubject());
    }

    void revoke(String text) {
        store.remove(open(REFRESH, text).claims().getJWTID());
    }

    private void endAt(String id, long millis) {
        store.put(id, MapValue.builder().put("end", millis).build());
    }

    private Signed open(String type, String text) {
        return seal.open(type, text)
                .orElseThrow(() -> new HttpError(
                        400,
                        "InvalidToken",
                        "That is no " + (type.equals(ACCESS) ? "access" : "refresh") + " token of this sandbox"));
    }
}
