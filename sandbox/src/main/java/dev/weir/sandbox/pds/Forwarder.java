package dev.weir.sandbox.pds;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.world.AppView;
import dev.weir.sandbox.world.Neighbours;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Passes calls on to the service that {@code atproto-proxy} names. */
record Forwarder(Neighbours neighbours, ServiceTokens tokens) {
    private static final String HEADER = "atproto-proxy";
    private static final Pattern TARGET = Pattern.compile("([^#\\s]+)#([^#\\s]+)");
    private static final Pattern PASSED_ON =
            Pattern.compile("accept-language|content-encoding|atproto-accept-labelers|x-bsky-topics|x-atproto-.*");
    private static final List<String> PASSED_BACK =
            List.of("Content-Language", "Atproto-Repo-Rev", "Atproto-Content-Labelers", "Retry-After");
    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(10 << 20, Duration.ofSeconds(30));

    /** For an error that the service has not named. */
    private static final Map<Integer, String> ERROR_NAMES = Map.of(
            400,
            "InvalidRequest",
            401,
            "AuthenticationRequired",
            403,
            "Forbidden",
            404,
            "XRPCNotSupported",
            413,
            "PayloadTooLarge",
            429,
            "RateLimitExceeded",
            501,
            "MethodNotImplemented",
            503,
            "NotEnoughResources",
            504,
            "UpstreamTimeout");

    private record Target(Did did, String serviceId, URI url) {}

    /** A method that the PDS does not have, in the caller's name. */
    Response proxy(Request request, Nsid method) {
        if (!Set.of("GET", "HEAD", "POST").contains(request.method())) {
            throw HttpError.invalidRequest("An XRPC method is called with GET or POST");
        } else if (ServiceTokens.isProtected(method)) {
            throw new HttpError(
                    400,
                    "InvalidToken",
                    "The sandbox does not have " + method + ", and no other service may be asked for it");
        }
        Target target = named(request)
                .orElseThrow(() -> HttpError.invalidRequest("The sandbox does not have " + method
                        + neighbours
                                .appView()
                                .map(weir -> ". To ask Weir, send the header " + HEADER + ": " + weir.audience())
                                .orElse("")));
        String token = tokens.forProxy(request, method, target.did(), target.serviceId());
        return send(target.url(), request, Map.of("Authorization", "Bearer " + token));
    }

    /** A read of a repository that is hosted elsewhere, in nobody's name. Without the header it goes to Weir. */
    Optional<Response> passOn(Request request) {
        return named(request)
                .map(Target::url)
                .or(() -> neighbours.appView().map(AppView::publicUrl))
                .map(url -> send(url, request, Map.of()));
    }

    private Optional<Target> named(Request request) {
        String header = request.headers().getOrDefault(HEADER, "");
        Matcher parts = TARGET.matcher(header);
        if (header.isEmpty()) {
            return Optional.empty();
        } else if (!parts.matches() || !Did.isValid(parts.group(1))) {
            throw HttpError.invalidRequest(
                    "The header " + HEADER + " must be DID#SERVICE, not " + Quoting.quote(header));
        }
        Did did = new Did(parts.group(1));
        Lookup<URI> lookup = neighbours.locate(did, parts.group(2));
        if (lookup instanceof Lookup.Found<URI> found) {
            return Optional.of(new Target(did, parts.group(2), found.value()));
        }
        throw HttpError.invalidRequest("Cannot resolve " + Quoting.quote(header) + " of the header " + HEADER + ": "
                + (lookup instanceof Lookup.Absent<URI> absent
                        ? absent.reason()
                        : ((Lookup.Failed<URI>) lookup).reason()));
    }

    private Response send(URI service, Request request, Map<String, String> own) {
        URI url = Urls.join(service, request.path());
        for (Map.Entry<String, List<String>> parameter : request.parameters().entrySet()) {
            for (String value : parameter.getValue()) {
                url = Urls.withParameter(url, URLEncoder.encode(parameter.getKey(), UTF_8), value);
            }
        }
        Map<String, String> headers = new HashMap<>(request.headers());
        headers.keySet().removeIf(name -> !PASSED_ON.matcher(name).matches());
        headers.putAll(own);
        HttpCall.Body body = new HttpCall.InMemory(request.headers().getOrDefault("content-type", ""), request.body());
        try {
            return relay(neighbours.send(new HttpCall(request.method(), url, headers, body), LIMITS));
        } catch (IOException e) {
            throw new HttpError(
                    502, "UpstreamFailure", "The service at " + service + " did not answer: " + Supervisor.describe(e));
        }
    }

    /** Of an error, only the name and the message come through. */
    private static Response relay(HttpReply reply) {
        int status = reply.status();
        Response response = status < 400
                ? Response.of(
                        status,
                        reply.header("Content-Type").orElse("application/octet-stream"),
                        reply.answer().body())
                : new HttpError(
                                status == 500 ? 502 : status,
                                reply.json().path("error").asText(ERROR_NAMES.getOrDefault(status, "UpstreamFailure")),
                                reply.json().path("message").asText("The service answered " + status))
                        .toResponse();
        for (String name : PASSED_BACK) {
            String value = reply.header(name).orElse(null);
            response = value == null ? response : response.withHeader(name, value);
        }
        // A service's page must not run as the sandbox, whose consent pages it could then read.
        return response.withHeader("Content-Security-Policy", "default-src 'none'; sandbox");
    }
}
