package dev.weir.pages.explorer;

import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Query;
import dev.weir.pages.sites.ApiView;
import dev.weir.pages.sites.Caller;
import dev.weir.queryapi.apps.AppQuery;
import dev.weir.queryapi.http.HttpError;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds parameters for which a query answers something, by trying what the app's open lists hold. */
record Examples(Caller api, AppQuery called) {
    private static final int LISTS = 6;
    private static final int OF_EACH_KIND = 4;
    private static final int TRIES = 24;

    Optional<Map<String, List<String>>> find() {
        Map<String, List<ApiView>> byKind = new LinkedHashMap<>();
        called.app().plan().queries().entrySet().stream()
                .filter(each -> each.getValue() instanceof Query.Page list
                        && list.parameters().values().stream().allMatch(ParameterType::isOptional)
                        && !list.inputs().needsViewer())
                .limit(LISTS)
                .flatMap(each -> api.ask(each.getKey()).views("/items").stream())
                .flatMap(view -> Stream.concat(Stream.of(view), view.views("").stream()))
                .filter(view -> !view.kind().isEmpty() && view.json().has("author") && view.warning() == null)
                .forEach(view -> byKind.computeIfAbsent(view.kind(), kind -> new ArrayList<>())
                        .add(view));
        return IntStream.range(0, OF_EACH_KIND)
                .boxed()
                .flatMap(turn -> byKind.values().stream()
                        .flatMap(views -> views.stream().skip(turn).limit(1)))
                .flatMap(view -> Stream.of(
                        parametersFrom(view, view.uri()),
                        parametersFrom(
                                view,
                                view.textOr(
                                        "/record/subject/uri",
                                        view.person().did().value()))))
                .distinct()
                .limit(TRIES)
                .filter(this::answers)
                .findFirst();
    }

    private Map<String, List<String>> parametersFrom(ApiView view, String uri) {
        Map<String, List<String>> parameters = new LinkedHashMap<>();
        called.query()
                .parameters()
                .forEach((name, type) -> parameters.put(
                        name,
                        List.of(
                                switch (type) {
                                    case ACCOUNT -> view.person().address().replaceFirst("^@", "");
                                    case AT_URI -> uri;
                                    case PERIOD -> "month";
                                    case SEARCH ->
                                        view.textOr(
                                                        "/record/title",
                                                        view.textOr("/record/name", view.text("/record/text")))
                                                .strip()
                                                .split(" ", 2)[0];
                                    default ->
                                        name.equals("rkey")
                                                ? uri.substring(uri.lastIndexOf('/') + 1)
                                                : view.textOr(
                                                        "/record/" + name + "s/0",
                                                        view.json()
                                                                .path("record")
                                                                .path(name)
                                                                .asText());
                                })));
        if (called.query() instanceof Query.Batch) {
            parameters.put(Input.URIS, List.of(uri));
        }
        return parameters;
    }

    private boolean answers(Map<String, List<String>> parameters) {
        try {
            ApiView answer = new ApiView(api.raw(Explorer.nameOf(called), parameters), api.viewer() != null);
            return answer.isShown()
                    && (!answer.json().has("items") || !answer.views("/items").isEmpty());
        } catch (HttpError e) {
            if (e.toResponse().status() >= 500) {
                throw e;
            }
            return false;
        }
    }
}
