package dev.weir.oauth.client;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jwt.JWTClaimsSet;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.queryapi.service.Origins;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends calls with a proof that the sender holds a key (RFC 9449), and remembers each server's nonce. */
final class Dpop {
    static final String NONCE_HEADER = "DPoP-Nonce";

    private static final int MAX_SERVERS = 10_000;
    private static final int MAX_NONCE_LENGTH = 1024;

    private final Sender http;
    private final Cache<String, String> nonces = Caffeine.newBuilder()
            .maximumSize(MAX_SERVERS)
            .executor(Runnable::run)
            .build();

    Dpop(Sender http) {
        this.http = http;
    }

    /** Sends it a second time if the server asks for another nonce. The call is made anew, as its assertion works once. */
    HttpReply send(
            Supplier<HttpCall> attempt, String jwk, @Nullable String accessToken, GuardedHttpClient.Limits limits)
            throws IOException {
        ECKey key = Es256.parse(jwk);
        HttpCall call = attempt.get();
        String server = Origins.of(call.url());
        HttpReply reply = http.send(proven(call, key, accessToken, nonces.getIfPresent(server)), limits);
        String nonce = noteNonce(server, reply);
        if (nonce != null && isError(reply, "use_dpop_nonce")) {
            reply = http.send(proven(attempt.get(), key, accessToken, nonce), limits);
            noteNonce(server, reply);
        }
        return reply;
    }

    /** An authorization server names an error in the body, and a PDS in a header. */
    static boolean isError(HttpReply reply, String code) {
        return (reply.status() == 400 || reply.status() == 401)
                && (reply.json().path("error").asText().equals(code)
                        || reply.header("WWW-Authenticate").orElse("").contains("error=\"" + code + '"'));
    }

    private @Nullable String noteNonce(String server, HttpReply reply) {
        Optional<String> nonce = reply.header(NONCE_HEADER).filter(text -> text.length() <= MAX_NONCE_LENGTH);
        nonce.ifPresent(text -> nonces.put(server, text));
        return nonce.orElse(null);
    }

    private static HttpCall proven(HttpCall call, ECKey key, @Nullable String accessToken, @Nullable String nonce) {
        String proof = Es256.sign(
                key,
                Es256.header().type(new JOSEObjectType("dpop+jwt")).jwk(key.toPublicJWK()),
                new JWTClaimsSet.Builder()
                        .claim("htm", call.method())
                        .claim("htu", Origins.of(call.url()) + call.url().getRawPath())
                        .claim("nonce", nonce)
                        .claim("ath", accessToken == null ? null : Randoms.hash(accessToken)));
        HttpCall proven = call.withHeader("DPoP", proof);
        return accessToken == null ? proven : proven.withHeader("Authorization", "DPoP " + accessToken);
    }
}
