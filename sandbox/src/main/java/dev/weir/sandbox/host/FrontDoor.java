package dev.weir.sandbox.host;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.pds.Xrpc;
import dev.weir.sandbox.proofs.DpopProofs;
import java.net.InetAddress;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Stands before every route. Pages of any origin may call them, as with a real PDS, but only by this machine's names. */
record FrontDoor(Map<String, Handler> routes, Xrpc xrpc, Handler directory, DpopProofs proofs) implements Handler {
    private static final Pattern OWN_HOST = Pattern.compile("(?i)(127\\.0\\.0\\.1|localhost|\\[::1])(:\\d{1,5})?");
    private static final String OAUTH = "/oauth/";
    private static final int MAX_BODY_BYTES = 1_000_000;

    // Weir calls the sandbox while the sandbox waits for Weir, so whatever waits has workers of its own.
    private static final Lane SIGN_INS = new Lane("oauth", 8);
    private static final Lane FORWARDS = new Lane("proxy", 16);
    private static final Lane UPLOADS = new Lane("uploads", 2);

    /** A stranger's name that is pointed at loopback would make the stranger's page one of the sandbox's own. */
    @Override
    public Map<String, String> admit(Request request, InetAddress peer) {
        String host = request.headers().getOrDefault("host", "localhost");
        if (!OWN_HOST.matcher(host).matches()) {
            throw new HttpError(
                    403,
                    "Forbidden",
                    "The sandbox does not answer to the name " + Quoting.quote(host) + ". Call it as 127.0.0.1.");
        }
        return Map.of();
    }

    @Override
    public Response handle(Request request) {
        if (request.method().equals("OPTIONS")) {
            return new Response(
                    request.path().startsWith(OAUTH) ? 200 : 204,
                    Map.of(
                            "Access-Control-Allow-Methods", "GET, HEAD, POST",
                            "Access-Control-Allow-Headers",
                                    request.headers().getOrDefault("access-control-request-headers", "*"),
                            "Access-Control-Max-Age", "86400",
                            "Vary", "Access-Control-Request-Headers"),
                    Response.noContent().body());
        }
        return routes.getOrDefault(request.path(), request.path().startsWith(Xrpc.PREFIX) ? xrpc : directory)
                .handle(request);
    }

    @Override
    public @Nullable Lane laneOf(Request request) {
        String path = request.path();
        if (path.startsWith(OAUTH)) {
            return SIGN_INS;
        } else if (path.equals(Xrpc.UPLOAD)) {
            return UPLOADS;
        }
        return path.startsWith(Xrpc.PREFIX) && !routes.containsKey(path) && xrpc.mayForward(path) ? FORWARDS : null;
    }

    @Override
    public boolean streamsBody(String path) {
        return path.equals(Xrpc.UPLOAD);
    }

    @Override
    public int maxBodyBytes() {
        return MAX_BODY_BYTES;
    }

    @Override
    public Map<String, String> commonHeaders() {
        return Map.of(
                "Access-Control-Allow-Origin", "*",
                "Access-Control-Expose-Headers", "DPoP-Nonce, WWW-Authenticate",
                "DPoP-Nonce", proofs.nonce());
    }
}
