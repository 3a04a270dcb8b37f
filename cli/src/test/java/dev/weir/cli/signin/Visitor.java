package dev.weir.cli.signin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.RealPds;
import java.net.HttpCookie;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A plain HTTP client that keeps cookies by host, as curl does. It follows a redirect only when it is told to. */
public final class Visitor {
    private final URI api;
    private final Map<String, Map<String, String>> cookies;

    public Visitor(URI api) {
        this(api, new ConcurrentHashMap<>());
    }

    private Visitor(URI api, Map<String, Map<String, String>> cookies) {
        this.api = api;
        this.cookies = cookies;
    }

    /** The same visitor, whom a load balancer sends to another instance. */
    public Visitor at(URI instance) {
        return new Visitor(instance, cookies);
    }

    /** Another, who has copied the cookies as they are now. */
    public Visitor copy() {
        Visitor other = new Visitor(api);
        cookies.forEach((host, jar) -> other.cookies.put(host, new ConcurrentHashMap<>(jar)));
        return other;
    }

    /** Signs in at a {@link FakeAuthServer}. */
    public Visitor signIn(String app, Object account) {
        return finish(callbackOf(login("app", app, "handle", account)));
    }

    /** Signs in at the real PDS, with the calls that its own pages make. */
    public Visitor signInAt(RealPds pds, String app, String account) {
        return finish(consentAtRealPds(
                location(login("app", app, "handle", account + ".test")), pds.did(account), pds.password(account)));
    }

    /** Returns where the real PDS sends the visitor back to. */
    public String consentAtRealPds(String address, Did did, String password) {
        String markup = Client.ok(get(
                address, "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Mode", "navigate", "Sec-Fetch-Dest", "document"));
        String page = address.contains("request_uri=")
                ? address
                : address + "&request_uri="
                        + Pattern.compile("urn:[a-z_:]+req-\\w+")
                                .matcher(markup)
                                .results()
                                .findFirst()
                                .orElseThrow()
                                .group();
        callFrom(
                page,
                "sign-in",
                Map.of("username", did.value(), "password", password, "locale", "en", "remember", true));
        String next =
                callFrom(page, "consent", Map.of("did", did.value())).get("url").asText();
        return location(get(
                next,
                "Sec-Fetch-Site",
                "same-origin",
                "Sec-Fetch-Mode",
                "navigate",
                "Sec-Fetch-Dest",
                "document",
                "Referer",
                page));
    }

    /** Presses a button on a page of the sandbox. Names and values of more fields take turns. */
    public HttpResponse<String> press(HttpResponse<String> page, String decision, String... more) {
        return send(formOf(page, decision, more));
    }

    /** It has the page's hidden fields, and its checked one. */
    public HttpRequest.Builder formOf(HttpResponse<String> page, String decision, String... more) {
        Map<String, String> fields = new HashMap<>(Map.of("decision", decision));
        Pattern.compile("<input type=\"(hidden|radio)\" name=\"(\\w+)\" value=\"([^\"]*)\"( checked)?")
                .matcher(page.body())
                .results()
                .filter(input -> input.group(1).equals("hidden") || input.group(4) != null)
                .forEach(input -> fields.put(input.group(2), input.group(3)));
        for (int i = 0; i < more.length; i += 2) {
            fields.put(more[i], more[i + 1]);
        }
        return request(page.uri().resolve("/oauth/authorize"), "Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(Urls.query(fields)));
    }

    private JsonNode callFrom(String page, String step, Object body) {
        URI url = URI.create(page).resolve("/@atproto/oauth-provider/~api/" + step);
        return Json.parse(Client.ok(post(
                url,
                Json.MAPPER.valueToTree(body),
                "Sec-Fetch-Site",
                "same-origin",
                "Sec-Fetch-Mode",
                "same-origin",
                "Referer",
                page,
                "X-CSRF-Token",
                jarOf(url).get("csrf-token"))));
    }

    private Visitor finish(String callback) {
        location(get(callback));
        return this;
    }

    /** Names and values of parameters take turns. */
    public HttpResponse<String> login(Object... parameters) {
        URI url = URI.create("/oauth/login");
        for (int i = 0; i < parameters.length; i += 2) {
            url = Urls.withParameter(url, parameters[i].toString(), parameters[i + 1]);
        }
        return get(url);
    }

    /** Goes where a sign-in leads, and returns where a {@link FakeAuthServer} sends the visitor back to. */
    public String callbackOf(HttpResponse<String> departure) {
        return location(get(location(departure)));
    }

    public static String location(HttpResponse<String> redirect) {
        assertThat(redirect.statusCode()).as(redirect.body()).isIn(302, 303);
        return redirect.headers().firstValue("Location").orElseThrow();
    }

    /** What {@code /oauth/session} says, which must be that somebody is signed in. */
    public JsonNode session() {
        return Json.parse(Client.ok(get("/oauth/session")));
    }

    /** The address may be a path. Names and values of headers take turns. */
    public HttpResponse<String> get(Object address, String... headers) {
        return send(request(address, headers));
    }

    /** The body's text is JSON. */
    public HttpResponse<String> post(Object address, Object body, String... headers) {
        return send(request(address, headers)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.toString())));
    }

    /** An https address stands for the public URL, and goes to the instance. */
    public HttpRequest.Builder request(Object address, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(api.resolve(address.toString().replaceFirst("^https://[^/]+", "")));
        return headers.length == 0 ? request : request.headers(headers);
    }

    public HttpResponse<String> send(HttpRequest.Builder request) {
        URI url = request.build().uri();
        Map<String, String> jar = jarOf(url);
        HttpResponse<String> response =
                Client.send(jar.isEmpty() ? request : request.setHeader("Cookie", headerOf(jar)));
        for (String header : response.headers().allValues("Set-Cookie")) {
            HttpCookie cookie = HttpCookie.parse(header).get(0);
            jar.compute(cookie.getName(), (name, earlier) -> cookie.hasExpired() ? null : cookie.getValue());
        }
        return response;
    }

    /** The value of {@code Cookie} that it sends to the instance. */
    public String cookieHeader() {
        return headerOf(jarOf(api));
    }

    private Map<String, String> jarOf(URI url) {
        return cookies.computeIfAbsent(url.getHost(), host -> new ConcurrentHashMap<>());
    }

    private static String headerOf(Map<String, String> jar) {
        return jar.entrySet().stream().map(Object::toString).collect(Collectors.joining("; "));
    }
}
