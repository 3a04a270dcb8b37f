package dev.weir.pages.sites;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.plan.Extras;
import dev.weir.lexicons.tables.Table;
import dev.weir.pages.shell.Head;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Notice;
import dev.weir.queryapi.apps.AppQuery;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.xrpc.QueryRoute;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Asks an app's public queries for one request, and leaves out of their answers what labels keep from this viewer.
 *
 * @param viewer null if not signed in
 */
public record Caller(
        Sites sites,
        Request request,
        String namespace,
        @Nullable Did viewer) {
    private static final ObjectMapper JSON = new ObjectMapper();

    public Links links() {
        return sites.shell().links();
    }

    /** What {@code GET /xrpc/NAMESPACE.QUERY} answers, with nothing left out. Throws the {@link HttpError} that it gives. */
    public JsonNode raw(String query, Map<String, List<String>> parameters) {
        AppQuery called = sites.shell().apps().require().query(namespace + '.' + query);
        Request call =
                new Request("GET", QueryRoute.XRPC + called.method(), parameters, Map.of(), Bytes.wrap(new byte[0]));
        Response answer = sites.queries().answer(called.app(), called.query(), call, viewer);
        while (answer.body() instanceof Response.Deferred later) {
            later.ready().handle((result, failure) -> true).join();
            answer = later.rest().get();
        }
        return bodyOf(answer);
    }

    public static JsonNode bodyOf(Response answer) {
        try {
            return JSON.readTree(((Response.Whole) answer.body()).bytes().toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The parameters are names and values in turn. */
    public ApiView ask(String query, String... parameters) {
        return new ApiView(raw(query, pairs(parameters)), viewer != null);
    }

    /** The view that a page is about. Its absence is a 404, whatever the reason. */
    public ApiView one(String query, String... parameters) {
        ApiView view;
        try {
            view = ask(query, parameters);
        } catch (HttpError e) {
            throw e.name().equals("NotFound") || e.name().equals("InvalidRequest") ? missing() : e;
        }
        if (!view.isShown()) {
            throw missing();
        }
        return view;
    }

    public HttpError missing() {
        return new HttpError(
                404,
                "NotFound",
                "It may have been deleted or hidden"
                        + (viewer == null ? ", or be only for those who are signed in" : ""));
    }

    /** The page of a list that the request's cursor names. */
    public Listing<ApiView> page(String query, int limit, String... parameters) {
        Map<String, List<String>> all = pairs(parameters);
        all.put("limit", List.of(Integer.toString(limit)));
        request.find("cursor").ifPresent(cursor -> all.put("cursor", List.of(cursor)));
        ApiView answer = new ApiView(raw(query, all), viewer != null);
        String cursor = answer.find("/cursor");
        return new Listing<>(
                answer.views("/items"), cursor == null ? null : here("cursor", cursor), stream(query, all));
    }

    /** Where a browser hears that a query's answer has changed. */
    public String stream(String query, String... parameters) {
        return stream(query, pairs(parameters));
    }

    private String stream(String query, Map<String, List<String>> parameters) {
        return links().to("/subscribe/" + namespace + '.' + query) + queryString(parameters);
    }

    /** The record of a view that an address names by its account and key. The collection depends on the environment. */
    public String uri(String view, String actor, String rkey) {
        Table table = app().map(app -> app.plan().views().get(view))
                .map(found -> found.table())
                .orElseThrow(this::missing);
        return "at://" + actor.replaceFirst("^@", "") + '/' + table.collection() + '/' + rkey;
    }

    private Optional<LiveApp> app() {
        return sites.shell().apps().require().findApp(namespace);
    }

    /** The address that was asked for, with one parameter set. */
    public String here(String name, String value) {
        Map<String, List<String>> parameters = new LinkedHashMap<>(request.parameters());
        parameters.put(name, List.of(value));
        return path() + queryString(parameters);
    }

    private String path() {
        return links().to(Stream.of(request.path().split("/", -1))
                .map(ApiView::segment)
                .collect(joining("/")));
    }

    /** The text of the search box, which is empty if there is none. */
    public String searched() {
        return request.find("q").orElse("").strip();
    }

    /** Its tabs have paths that start at this service's root, and the first is the site's own. */
    public Bar bar(String name, Link... tabs) {
        String account = sites.guest() == null ? "" : "&handle=" + sites.guest();
        String signIn = links().to("/oauth/login") + "?app=" + namespace + account + "&return="
                + Links.encode(path() + queryString(request.parameters()));
        return new Bar(
                name,
                Stream.of(tabs)
                        .map(tab -> new Link(tab.text(), links().to(tab.address())))
                        .toList(),
                path(),
                searched(),
                viewer == null ? signIn : null);
    }

    /** The page, or first a warning if the view has a label that asks for one. */
    public Response unlessWarned(ApiView view, Supplier<Response> page) {
        String warning = view.warning();
        if (warning == null
                || request.find(Extras.OPT_IN).filter("true"::equals).isPresent()) {
            return page.get();
        }
        return sites.shell()
                .notice(
                        200,
                        request,
                        new Notice(
                                "This has a content warning",
                                "Its author or a moderator has labelled it: " + warning + '.',
                                List.of(
                                        new Link("Show it anyway", here(Extras.OPT_IN, "true")),
                                        new Link("Go to the start", links().to("/")))));
    }

    public Response show(Head head, String template, Object page) {
        return sites.shell().page(200, request, head, template, page);
    }

    /** With its question mark, unless it is empty. */
    public static String queryString(Map<String, List<String>> parameters) {
        String query = parameters.entrySet().stream()
                .flatMap(each -> each.getValue().stream()
                        .map(value -> Links.encode(each.getKey())
                                + '='
                                + ApiView.segment(value).replace("%2F", "/")))
                .collect(joining("&"));
        return query.isEmpty() ? "" : '?' + query;
    }

    private static Map<String, List<String>> pairs(String... parameters) {
        Map<String, List<String>> map = new LinkedHashMap<>();
        for (int i = 0; i < parameters.length; i += 2) {
            map.put(parameters[i], List.of(parameters[i + 1]));
        }
        return map;
    }
}
