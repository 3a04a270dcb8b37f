package dev.weir.sandbox.proofs;

import dev.weir.atproto.data.MapValue;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import java.util.Map;

/** A refusal under one of OAuth's names. Names and statuses are those of Bluesky's PDS. */
public final class OAuthError extends RuntimeException {
    private final int status;
    private final String code;

    public OAuthError(String code, String description) {
        this(400, code, description);
    }

    public OAuthError(int status, String code, String description) {
        super(description, null, false, false);
        this.status = status;
        this.code = code;
    }

    public static OAuthError invalidRequest(String description) {
        return new OAuthError("invalid_request", description);
    }

    public static OAuthError invalidGrant(String description) {
        return new OAuthError("invalid_grant", description);
    }

    public static OAuthError invalidToken(String description) {
        return new OAuthError(401, "invalid_token", description);
    }

    public static OAuthError invalidProof(String description) {
        return new OAuthError(401, "invalid_dpop_proof", description);
    }

    public int status() {
        return status;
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
        Response response = Response.json(status, body);
        return status == 401 ? response.withHeader("WWW-Authenticate", challenge()) : response;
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
