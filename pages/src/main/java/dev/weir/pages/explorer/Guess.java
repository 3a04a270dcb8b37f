package dev.weir.pages.explorer;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.queries.Filter;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.queries.WebAddress;
import dev.weir.pages.sites.ApiView;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Values for a query's parameters, taken from one record's view. */
record Guess(AppPlan plan, Query query, ApiView view) {
    /** For the record itself, and for what it is about. */
    Stream<Map<String, List<String>>> parameters() {
        return Stream.of(view.uri(), view.textOr("/record/subject/uri", view.uri()))
                .map(this::parametersFor);
    }

    private Map<String, List<String>> parametersFor(String uri) {
        Map<String, List<String>> parameters = new LinkedHashMap<>();
        query.parameters().forEach((name, type) -> parameters.put(name, List.of(valueOf(name, type, uri))));
        if (query instanceof Query.Batch batch) {
            parameters.put(
                    Input.URIS,
                    List.of(plan.view(batch.view()).table() == null ? view.text("/author/did") : view.uri()));
        }
        return parameters;
    }

    private String valueOf(String name, ParameterType type, String uri) {
        String own = view.textOr(
                "/record/" + name + "s/0", view.json().path("record").path(name).asText());
        String day = view.time("/record/createdAt").toString().split("T", 2)[0];
        return switch (type) {
            case ACCOUNT -> view.person().address().replaceFirst("^@", "");
            case AT_URI -> uri;
            case URL -> webAddress().orElse(own);
            case PERIOD -> "month";
            case DATE -> day;
            case DATETIME -> day + "T00:00:00Z";
            case INTEGER -> own.isEmpty() ? "1" : own;
            case BOOLEAN -> own.isEmpty() ? "true" : own;
            case SEARCH ->
                view.textOr("/record/title", view.textOr("/record/name", view.text("/record/text")))
                        .strip()
                        .split(" ", 2)[0];
            case TEXT, HASH, BOUNDARY ->
                own.isEmpty() && (name.equals("rkey") || type == ParameterType.HASH)
                        ? uri.substring(uri.lastIndexOf('/') + 1)
                        : own;
        };
    }

    /** The first of the forms that the query knows which this view can fill. */
    private Optional<String> webAddress() {
        return Examples.branchesOf(query).stream()
                .flatMap(branch -> branch.selection().rows().filters().stream())
                .flatMap(filter -> filter instanceof Filter.At at ? at.addresses().stream() : Stream.empty())
                .flatMap(address -> filled(address).stream())
                .findFirst()
                .map(address -> "https://" + address);
    }

    private Optional<String> filled(WebAddress address) {
        WebAddress.Base base = address.base();
        Optional<String> own = read(address.own(), view);
        if (base == null) {
            return own;
        }
        return read(base.link().key(), view)
                .flatMap(target -> view.views("").stream()
                        .filter(linked -> linked.uri().equals(target))
                        .findFirst())
                .flatMap(linked -> read(base.key(), linked))
                .flatMap(start -> own.map(path -> start + '/' + path));
    }

    private static Optional<String> read(Key key, ApiView view) {
        return key.of(new Facts(RecordUri.parse(view.uri()), view.record(), 0)) instanceof Value.Text text
                ? Optional.of(text.value())
                : Optional.empty();
    }
}
