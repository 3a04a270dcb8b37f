package dev.weir.pages.explorer;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Query;
import dev.weir.pages.sites.ApiView;
import dev.weir.pages.sites.Caller;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds parameters for which a query answers something. It learns of records only from the queries that the viewer may
 * ask, so an example never names one that no list has, such as an unlisted entry.
 */
record Examples(Caller api, AppPlan plan) {
    private static final int LISTS = 6;
    private static final int DETOURS = 2;
    private static final int TRIES = 20;

    /** Parameters, and the views that they bring. */
    private record Trial(Map<String, List<String>> parameters, List<ApiView> views) {}

    /** Tries the newest records, and then those that other queries give for them, such as an artist's albums. */
    Optional<Map<String, List<String>>> find(String name) {
        List<ApiView> newest = newest();
        return search(name, newest)
                .findFirst()
                .or(() -> detours(name).stream()
                        .map(detour -> search(detour, newest)
                                .map(Trial::views)
                                .filter(views -> views.stream().anyMatch(view -> isOfKind(view, query(name))))
                                .findFirst()
                                .flatMap(views -> search(name, views).findFirst()))
                        .flatMap(Optional::stream)
                        .findFirst())
                .map(Trial::parameters);
    }

    /** An app with no open list borrows those of the others, for their accounts. */
    private List<ApiView> newest() {
        return Stream.concat(
                        Stream.of(plan),
                        api.sites().shell().apps().require().servable().stream()
                                .map(LiveApp::plan)
                                .filter(other -> !other.name().equals(plan.name())))
                .map(app -> new Examples(api.sites().caller(api.request(), app.namespace()), app).inOpenLists())
                .filter(views -> !views.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private List<ApiView> inOpenLists() {
        return plan.queries().keySet().stream()
                .filter(name -> query(name) instanceof Query.Page && isOpen(query(name)))
                .limit(LISTS)
                .flatMap(name -> ask(name, Map.of()).stream())
                .flatMap(trial -> trial.views().stream())
                .toList();
    }

    private static boolean isOpen(Query query) {
        return query.parameters().values().stream().allMatch(ParameterType::isOptional);
    }

    /** The other queries that can bring records of this one's tables. */
    private List<String> detours(String name) {
        Set<String> wanted = tablesOf(query(name));
        return plan.queries().keySet().stream()
                .filter(other -> !other.equals(name) && !isOpen(query(other)))
                .filter(other -> branchesOf(query(other)).stream()
                        .flatMap(this::viewsOf)
                        .anyMatch(view -> wanted.contains(tableOf(view))))
                .sorted(Comparator.comparing(other -> query(other) instanceof Query.One))
                .limit(DETOURS)
                .toList();
    }

    /** The trials that get an answer. Each is made only when it is asked for. */
    private Stream<Trial> search(String name, List<ApiView> known) {
        Query query = query(name);
        boolean namesRecord =
                query instanceof Query.Batch batch && !tableOf(batch.view()).isEmpty();
        Map<String, List<ApiView>> byKind = new LinkedHashMap<>();
        known.stream()
                .filter(view -> !namesRecord || isOfKind(view, query))
                .sorted(Comparator.comparingLong(Examples::bustle).reversed())
                .forEach(view -> byKind.computeIfAbsent(view.kind(), kind -> new ArrayList<>())
                        .add(view));
        return IntStream.range(0, known.size())
                .boxed()
                .flatMap(turn -> byKind.values().stream()
                        .filter(views -> turn < views.size())
                        .map(views -> views.get(turn)))
                .flatMap(view -> new Guess(plan, query, view).parameters())
                .distinct()
                .limit(TRIES)
                .toList()
                .stream()
                .flatMap(parameters -> ask(name, parameters).stream());
    }

    /** A record with high counts is likely to have what is counted. */
    private static long bustle(ApiView view) {
        return view.json().valueStream().mapToLong(JsonNode::longValue).sum();
    }

    /** Empty if the query refuses, or has nothing for this viewer. */
    private Optional<Trial> ask(String name, Map<String, List<String>> parameters) {
        JsonNode answer;
        try {
            answer = api.raw(name, parameters);
        } catch (HttpError e) {
            if (e.toResponse().status() >= 500) {
                throw e;
            }
            return Optional.empty();
        }
        List<ApiView> items = offered(answer.has("items") ? answer.get("items").valueStream() : Stream.of(answer))
                .toList();
        List<ApiView> views = items.stream()
                .flatMap(item ->
                        Stream.concat(Stream.of(item), offered(item.json().valueStream())))
                .filter(view -> !view.kind().isEmpty() && view.json().has("author"))
                .toList();
        return items.isEmpty() ? Optional.empty() : Optional.of(new Trial(parameters, views));
    }

    private Stream<ApiView> offered(Stream<JsonNode> views) {
        return views.map(json -> new ApiView(json, api.viewer() != null))
                .filter(view -> !view.isHidden() && view.warning() == null);
    }

    private boolean isOfKind(ApiView view, Query query) {
        return tablesOf(query).contains(tableOf(view.kind()));
    }

    private Set<String> tablesOf(Query query) {
        return (query instanceof Query.Batch batch
                        ? Stream.of(batch.view())
                        : branchesOf(query).stream().map(Query.Branch::view))
                .map(this::tableOf)
                .collect(Collectors.toSet());
    }

    /** Empty for a view of accounts. */
    private String tableOf(String view) {
        return Optional.ofNullable(plan.views().get(view))
                .map(View::table)
                .map(table -> table.name())
                .orElse("");
    }

    /** Its own view, and those that it embeds. */
    private Stream<String> viewsOf(Query.Branch branch) {
        return Stream.concat(
                Stream.of(branch.view()),
                Stream.ofNullable(plan.views().get(branch.view()))
                        .flatMap(view -> view.fields().stream())
                        .filter(field -> branch.with().fields().containsKey(field.name()))
                        .map(Field::embeddedView)
                        .flatMap(Optional::stream));
    }

    static List<Query.Branch> branchesOf(Query query) {
        if (query instanceof Query.Page page) {
            return page.branches();
        }
        return query instanceof Query.One one ? one.branches() : List.of();
    }

    private Query query(String name) {
        return Objects.requireNonNull(plan.queries().get(name));
    }
}
