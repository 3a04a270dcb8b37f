package dev.weir.cli.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.sandbox.proofs.Form;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;

/** An OAuth client that does just what it is told. Fields come as names and values in turn, and a null leaves one out. */
final class TestApp {
    static final String REDIRECT = "http://127.0.0.1:9/callback";

    final URI server;
    final String id;
    final String scope;
    ECKey dpopKey = newKey();

    /** Null for a public client. */
    ECKey clientKey;

    InstantSource clock = InstantSource.system();
    String verifier;
    String nonce;
    JsonNode tokens;

    TestApp(URI server, String id, String scope) {
        this.server = server;
        this.id = id;
        this.scope = scope;
    }

    /** The development client. */
    TestApp(URI server, String scope) {
        this(server, "http://localhost?" + Urls.query(Map.of("redirect_uri", REDIRECT, "scope", scope)), scope);
    }

    static ECKey newKey() {
        try {
            return new ECKeyGenerator(Curve.P_256).keyIDFromThumbprint(true).generate();
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
    }

    private Map<String, String> request(String... changes) {
        verifier = Randoms.next();
        return with(
                Map.of(
                        "client_id",
                        id,
                        "response_type",
                        "code",
                        "redirect_uri",
                        REDIRECT,
                        "scope",
                        scope,
                        "state",
                        "a b&c",
                        "code_challenge",
                        Randoms.hash(verifier),
                        "code_challenge_method",
                        "S256"),
                (Object[]) changes);
    }

    Answer push(String... changes) {
        return post("/oauth/par", request(changes));
    }

    /** Pushes a request, and returns where the browser is to go. */
    String begin(String... changes) {
        return authorize(Map.of(
                "client_id",
                id,
                "request_uri",
                push(changes).ok().get("request_uri").asText()));
    }

    /** The same without a push. */
    String beginDirectly(String... changes) {
        return authorize(request(changes));
    }

    private String authorize(Map<String, String> query) {
        return server + "/oauth/authorize?" + Urls.query(query);
    }

    /** What the browser brings back. */
    static Form outcome(String callback) {
        assertThat(callback).startsWith(REDIRECT);
        return Form.decode(callback.substring(REDIRECT.length() + 1));
    }

    Answer redeem(String callback, String... changes) {
        return keep(post(
                "/oauth/token",
                with(
                        Map.of(
                                "grant_type",
                                "authorization_code",
                                "code",
                                outcome(callback).require("code"),
                                "code_verifier",
                                verifier,
                                "redirect_uri",
                                REDIRECT),
                        (Object[]) changes)));
    }

    Answer refresh() {
        return keep(post("/oauth/token", Map.of("grant_type", "refresh_token", "refresh_token", token("refresh"))));
    }

    private Answer keep(Answer answer) {
        tokens = answer.response().statusCode() == 200 ? answer.json() : tokens;
        return answer;
    }

    Answer revoke(String token) {
        return post("/oauth/revoke", Map.of("token", token));
    }

    String token(String kind) {
        return tokens.get(kind + "_token").asText();
    }

    private Answer post(String path, Map<String, String> fields) {
        Map<String, String> form = with(Map.of("client_id", id));
        if (clientKey != null) {
            form.put("client_assertion_type", "urn:ietf:params:oauth:client-assertion-type:jwt-bearer");
            form.put("client_assertion", assertion());
        }
        form.putAll(fields);
        return proven(formTo(path, form), null);
    }

    HttpRequest.Builder formTo(String path, Map<String, String> form) {
        return HttpRequest.newBuilder(server.resolve(path))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(Urls.query(form)));
    }

    String assertion(Object... changes) {
        return sign(
                clientKey,
                new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(clientKey.getKeyID()),
                new JWTClaimsSet.Builder().issuer(id).subject(id).audience(server.toString()),
                changes);
    }

    /** A GET if the body is null, and otherwise a POST of it as JSON. The method may have a query. */
    static HttpRequest.Builder xrpc(URI server, String method, Object body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(Urls.xrpc(server, method));
        return body == null
                ? request
                : request.header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(
                                Json.MAPPER.valueToTree(body).toString()));
    }

    Answer call(String method, Object body) {
        return call(xrpc(server, method, body));
    }

    Answer call(HttpRequest.Builder request) {
        return proven(request.setHeader("Authorization", "DPoP " + token("access")), token("access"));
    }

    Answer whoAmI() {
        return call("com.atproto.server.getSession", null);
    }

    private Answer proven(HttpRequest.Builder request, String accessToken) {
        Answer answer = send(request, proof(request, accessToken));
        return answer.response().body().contains("use_dpop_nonce")
                ? send(request, proof(request, accessToken))
                : answer;
    }

    Answer send(HttpRequest.Builder request, String proof) {
        Answer answer =
                new Answer(Client.send(proof == null ? request : request.copy().header("DPoP", proof)));
        nonce = answer.response().headers().firstValue("DPoP-Nonce").orElse(nonce);
        return answer;
    }

    String proof(HttpRequest.Builder builder, String accessToken, Object... changes) {
        HttpRequest request = builder.build();
        return sign(
                dpopKey,
                new JWSHeader.Builder(JWSAlgorithm.ES256)
                        .type(new JOSEObjectType("dpop+jwt"))
                        .jwk(dpopKey.toPublicJWK()),
                new JWTClaimsSet.Builder()
                        .claim("htm", request.method())
                        .claim("htu", server + request.uri().getPath())
                        .claim("nonce", nonce)
                        .claim("ath", accessToken == null ? null : Randoms.hash(accessToken)),
                changes);
    }

    private String sign(ECKey key, JWSHeader.Builder header, JWTClaimsSet.Builder claims, Object... changes) {
        claims.jwtID(Randoms.next()).claim("iat", clock.instant().getEpochSecond());
        for (int i = 0; i < changes.length; i += 2) {
            claims.claim((String) changes[i], changes[i + 1]);
        }
        SignedJWT jwt = new SignedJWT(header.build(), claims.build());
        try {
            jwt.sign(new ECDSASigner(key));
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
        return jwt.serialize();
    }

    static <V> Map<String, V> with(Map<String, ? extends V> fields, Object... changes) {
        Map<String, V> changed = new HashMap<>(fields);
        for (int i = 0; i < changes.length; i += 2) {
            @SuppressWarnings("unchecked")
            V value = (V) changes[i + 1];
            changed.compute((String) changes[i], (name, earlier) -> value);
        }
        return changed;
    }
}
