package dev.weir.pages.explorer;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.queries.Query;
import dev.weir.pages.render.Visits;
import dev.weir.pages.shell.Head;
import dev.weir.pages.shell.Link;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Shell;
import dev.weir.pages.shell.Wording;
import dev.weir.pages.sites.ApiView;
import dev.weir.pages.sites.Caller;
import dev.weir.pages.sites.Sites;
import dev.weir.queryapi.apps.AppQuery;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.http.html.Html;
import dev.weir.queryapi.xrpc.QueryRoute;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The pages below {@code /explorer}. A form is answered on the server, by the code that answers the query itself. */
public record Explorer(Sites sites) implements Route {
    public static final String ROOT = "/explorer";

    /** An app that has queries. */
    public record App(String name, String namespace, List<Entry> queries, List<String> procedures) {}

    /** A query in a list of them. */
    public record Entry(Link link, String summary, List<String> parameters) {}

    /** The page that lists them all. */
    public record Index(List<App> apps) {}

    @Override
    public boolean takes(String path) {
        return Sites.isAt(ROOT, path);
    }

    @Override
    public String label() {
        return Sites.LABEL;
    }

    /** A query with stubs may wait for another host. */
    @Override
    public Lane lane() {
        return Visits.LANE;
    }

    @Override
    public Response handle(Request request) {
        Shell shell = sites.shell();
        return shell.orNotice(request, () -> {
            request.requireRead();
            List<String> path = Sites.below(ROOT, request);
            if (path.isEmpty()) {
                return shell.page(200, request, head("API explorer"), "explorer/index", new Index(appsOf(shell)));
            }
            LiveApps.Snapshot apps = shell.apps().require();
            boolean wantsExample = path.equals(List.of(path.get(0), "example"));
            if ((path.size() > 1 && !wantsExample) || apps.methods().noneMatch(path.get(0)::equals)) {
                throw new HttpError(
                        404,
                        "NotFound",
                        "No app has such a query."
                                + Suggestions.hint(
                                        Wording.shorten(path.get(0), 200),
                                        apps.methods().toList()));
            }
            AppQuery called = apps.query(path.get(0));
            Caller api = sites.caller(request, called.app().plan().namespace());
            Optional<Map<String, List<String>>> example =
                    wantsExample ? new Examples(api, called.app().plan()).find(nameOf(called)) : Optional.empty();
            return example.isPresent()
                    ? Html.redirect(
                            303, shell.links().to(ROOT + '/' + called.method()) + Caller.queryString(example.get()))
                    : api.show(head(nameOf(called)).unlisted(), "explorer/query", form(api, called, wantsExample));
        });
    }

    private static Head head(String title) {
        return new Head(title).using("sites/site.css", "sites/explorer.css", "sites/copy.js");
    }

    private static QueryPage form(Caller api, AppQuery called, boolean lacksExample) {
        List<Input> inputs = Input.of(called);
        Map<String, List<String>> given = new LinkedHashMap<>();
        Map<String, String> values = new HashMap<>();
        for (Input input : inputs) {
            String typed = String.join(" ", api.request().all(input.name())).strip();
            if (input.name().equals("limit") && api.request().all("limit").isEmpty()) {
                typed = "3";
            }
            values.put(input.name(), typed);
            if (!typed.isEmpty()) {
                given.put(
                        input.name(),
                        List.of(input.name().equals(Input.URIS) ? typed.split("[\\s,]+", -1) : new String[] {typed}));
            }
        }
        boolean isComplete = inputs.stream().allMatch(input -> !input.isRequired() || given.containsKey(input.name()));
        Links links = api.links();
        String call = links.to(QueryRoute.XRPC + called.method()) + Caller.queryString(given);
        return new QueryPage(
                appOf(called.app().plan(), links),
                nameOf(called),
                summaryOf(called.query()),
                inputs,
                values,
                call,
                "curl '" + links.absolute(call) + "'",
                called.query().inputs().needsViewer() ? api.bar("").signIn() : null,
                lacksExample,
                isComplete ? run(api, called, given) : null);
    }

    private static QueryPage.Outcome run(Caller api, AppQuery called, Map<String, List<String>> parameters) {
        long start = System.nanoTime();
        int status = 200;
        JsonNode json;
        try {
            json = api.raw(nameOf(called), parameters);
        } catch (HttpError e) {
            status = e.toResponse().status();
            json = Caller.bodyOf(e.toResponse());
        }
        long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
        ApiView answer = new ApiView(json, api.viewer() != null);
        String cursor = answer.find("/cursor");
        return new QueryPage.Outcome(
                status, millis, Token.of(answer), cursor == null ? null : api.here("cursor", cursor));
    }

    private static String nameOf(AppQuery called) {
        return called.method().value().substring(called.app().plan().namespace().length() + 1);
    }

    public static List<App> appsOf(Shell shell) {
        return shell.apps().require().servable().stream()
                .map(LiveApp::plan)
                .filter(plan -> !plan.namespace().isEmpty())
                .map(plan -> appOf(plan, shell.links()))
                .toList();
    }

    private static App appOf(AppPlan plan, Links links) {
        List<Entry> queries = plan.queries().entrySet().stream()
                .map(each -> new Entry(
                        new Link(each.getKey(), links.to(ROOT + '/' + plan.namespace() + '.' + each.getKey())),
                        summaryOf(each.getValue()),
                        each.getValue() instanceof Query.Batch
                                ? List.of(Input.URIS)
                                : List.copyOf(each.getValue().parameters().keySet())))
                .toList();
        return new App(
                plan.name(),
                plan.namespace(),
                queries,
                List.copyOf(plan.writes().procedures()));
    }

    private static String summaryOf(Query query) {
        String summary;
        if (query instanceof Query.Page page) {
            summary = "A list of " + viewsOf(page.branches());
        } else if (query instanceof Query.One one) {
            summary = "One " + viewsOf(one.branches());
        } else if (query instanceof Query.Batch batch) {
            summary = "A batch of " + batch.view();
        } else {
            summary = query instanceof Query.Group ? "Counts by group" : "A number";
        }
        return summary + (query.inputs().needsViewer() ? ", for a viewer who is signed in" : "");
    }

    private static String viewsOf(List<Query.Branch> branches) {
        return branches.stream().map(Query.Branch::view).distinct().collect(joining(" or "));
    }
}
