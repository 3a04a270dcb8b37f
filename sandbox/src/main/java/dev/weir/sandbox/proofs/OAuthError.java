package dev.weir.sandbox.proofs;

import dev.weir.atproto.data.MapValue;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import java.util.Map;

/** A refusal under one of OAuth's names. Names and statuses are those of Bluesky's PDS. */
public final class OAuthError extends RuntimeException {
    private final String code;

    public OAuthError(String code, String description) {
        super(description, null, false, false);
        this.code = code;
    }

    public static OAuthError invalidRequest(String description) {
        return new OAuthError("invalid_request", description);
    }

    public static OAuthError invalidGrant(String description) {
        return new OAuthError("invalid_grant", description);
    }

    public static OAuthError invalidToken(String description) {
        return new OAuthError("invalid_token", description);
    }

    public static OAuthError invalidProof(String description) {
        return new OAuthError("invalid_dpop_proof", description);
    }

    public String code() {
        return code;
    }

    public String description() {
        return String.valueOf(getMessage());
    }

    /** As the authorization server answers. */
    public Response toResponse() {
        MapValue body = MapValue.builder()
                .put("error", code)
                .put("error_description", description())
                .build();
        return code.equals("invalid_token") || code.equals("invalid_dpop_proof")
                ? Response.json(401, body).withHeader("WWW-Authenticate", challenge())
                : Response.json(400, body);
    }

    /** As the PDS answers a call with a token. */
    public HttpError toXrpc() {
        return new HttpError(401, code, description()).withHeaders(Map.of("WWW-Authenticate", challenge()));
    }

    private String challenge() {
        String plain = description().replace('"', '\'').replaceAll("[^ -\\[\\]-~]", "?");
        return "DPoP algs=\"%s\", error=\"%s\", error_description=\"%s\""
                .formatted(String.join(" ", Signed.ALGORITHMS), code, plain);
    }
}
