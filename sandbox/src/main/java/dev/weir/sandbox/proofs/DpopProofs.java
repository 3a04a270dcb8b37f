package dev.weir.sandbox.proofs;

import dev.weir.atproto.http.Urls;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.queryapi.http.Request;
import dev.weir.sandbox.memory.UsedOnce;
import dev.weir.sandbox.server.Documents;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks that the sender of a request holds a key (RFC 9449), and gives out the nonces that this takes. */
public final class DpopProofs {
    private static final Duration NONCE_TURN = Duration.ofMinutes(1);
    private static final int TURNS_ACCEPTED = 3;
    private static final Duration NONCE_LIFE = NONCE_TURN.multipliedBy(TURNS_ACCEPTED);
    private static final Duration PROOF_AGE = Duration.ofSeconds(10);

    /** New at each start, so no proof outlives the memory of its use. */
    private final String seed = Randoms.next();

    private final InstantSource clock;
    private final UsedOnce ids;

    public DpopProofs(InstantSource clock) {
        this.clock = clock;
        ids = new UsedOnce(clock, NONCE_LIFE);
    }

    public String nonce() {
        return nonce(0);
    }

    private String nonce(int turnsAgo) {
        return Randoms.hash((clock.millis() / NONCE_TURN.toMillis() - turnsAgo) + seed);
    }

    /**
     * The thumbprint of the key that the request proves; empty if it has no proof.
     *
     * @param accessToken null at the authorization server
     */
    public Optional<String> check(Request request, @Nullable String accessToken) {
        String header = request.headers().get("dpop");
        if (header == null) {
            return Optional.empty();
        }
        Signed proof = Signed.parse(header)
                .orElseThrow(() -> OAuthError.invalidProof(
                        "The DPoP header must be one signed JWT, with a public key as its jwk"));
        require(proof.hasType("dpop+jwt"), "typ must be dpop+jwt");
        String key = proof.verify(proof.header().getJWK())
                .orElseThrow(() -> OAuthError.invalidProof("The DPoP proof is not signed by its jwk"));
        require(proof.isFresh(clock.instant(), PROOF_AGE, NONCE_LIFE), "iat must be within 3 minutes of now");
        require(proof.text("jti").isPresent(), "jti is missing");
        require(proof.text("htm").equals(Optional.of(request.method())), "htm must be " + request.method());
        String url = Documents.originOf(request).toLowerCase(Locale.ROOT) + request.path();
        require(proof.text("htu").map(DpopProofs::withoutQuery).equals(Optional.of(url)), "htu must be " + url);
        String nonce = proof.text("nonce").orElse("");
        if (IntStream.range(0, TURNS_ACCEPTED).mapToObj(this::nonce).noneMatch(nonce::equals)) {
            throw new OAuthError(
                    "use_dpop_nonce", "Send a new DPoP proof, with the nonce in this answer's DPoP-Nonce header");
        }
        require(
                proof.text("ath").equals(Optional.ofNullable(accessToken).map(Randoms::hash)),
                accessToken == null
                        ? "ath belongs only with an access token"
                        : "ath must be the hash of the access token");
        require(ids.isFirstUse(proof.text("jti").orElseThrow()), "jti has been used before");
        return Optional.of(key);
    }

    public static OAuthError missing() {
        return OAuthError.invalidProof("This request needs a DPoP proof");
    }

    private static String withoutQuery(String address) {
        return Urls.tryParse(address.replaceFirst("(?s)[?#].*", ""))
                .filter(url -> url.getRawUserInfo() == null)
                .map(url -> Urls.origin(url) + url.getPath())
                .orElse("");
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw OAuthError.invalidProof("The DPoP proof's " + problem);
        }
    }
}
