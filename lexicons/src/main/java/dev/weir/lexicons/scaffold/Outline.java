package dev.weir.lexicons.scaffold;

import static dev.weir.lexicons.scaffold.YamlText.scalar;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides an app's views and queries. */
final class Outline {
    private static final Map<String, String> DOERS =
            Map.of("follow", "follower", "subscription", "subscriber", "subscribe", "subscriber");

    private final List<Kind> kinds;
    private final FreeNames queryNames;
    private final Map<String, ViewOutline> views = new LinkedHashMap<>();
    private final ViewOutline accounts;

    /**
     * A pointer of a view.
     *
     * @param key what a condition calls it
     * @param fields the links that follow it, one for each of its targets
     */
    private record Edge(Kind source, Pointer pointer, String key, List<String> fields, List<ViewOutline> targets) {
        boolean isSubject() {
            return source.subject().equals(Optional.of(pointer));
        }
    }

    private Outline(List<Kind> kinds, FreeNames queryNames) {
        this.kinds = kinds;
        this.queryNames = queryNames;
        kinds.forEach(kind -> views.put(kind.view(), ViewOutline.of(kind)));
        accounts = ViewOutline.ofAccounts(new FreeNames(views.keySet()).take("actor", "user"));
        views.put(accounts.name, accounts);
        views.keySet().forEach(view -> queryNames.reserve("get" + view + "Batch"));
    }

    /** No query gets one of {@code takenNames}. */
    static List<ViewOutline> of(List<Kind> kinds, Collection<String> takenNames) {
        Outline outline = new Outline(kinds, new FreeNames(takenNames));
        Map<String, List<Edge>> edges = new LinkedHashMap<>();
        for (Kind kind : kinds) {
            edges.put(
                    kind.view(),
                    kind.pointers().stream()
                            .map(pointer -> outline.link(kind, pointer))
                            .toList());
        }
        for (Kind kind : kinds) {
            List<Edge> own = requireNonNull(edges.get(kind.view()));
            own.forEach(edge -> outline.count(edge, own));
            outline.addQueries(kind, own);
        }
        kinds.stream().filter(kind -> !kind.isCompanion()).forEach(outline::addToAccounts);
        outline.query(
                outline.accounts,
                Words.camel("get", outline.accounts.name),
                "one",
                ", where: {_author: $actor}" + with(outline.accounts.embedded));
        return List.copyOf(outline.views.values());
    }

    private ViewOutline viewOf(Kind kind) {
        return requireNonNull(views.get(kind.view()));
    }

    private Edge link(Kind source, Pointer pointer) {
        ViewOutline view = viewOf(source);
        Targets inferred = pointer.isToAccount() ? new Targets(List.of(), false) : Targets.of(source, pointer, kinds);
        List<ViewOutline> targets = pointer.isToAccount()
                ? List.of(accounts)
                : inferred.kinds().stream().map(this::viewOf).toList();
        List<String> fields = new ArrayList<>();
        for (ViewOutline target : targets) {
            String noun = pointer.isMany() ? Words.plural(target.name) : target.name;
            String both = Words.camel(Words.singular(pointer.name()), noun);
            fields.add(view.addLink(
                    pointer.isVague()
                            ? List.of(noun, both)
                            : targets.size() == 1 ? List.of(pointer.name(), both) : List.of(both),
                    pointer.path(),
                    "{link: %s, to: %s}".formatted(scalar(pointer.path()), scalar(target.name)),
                    inferred.isGuess() ? "a guess: the lexicon does not say what this points at" : ""));
        }
        view.embedded.addAll(fields);
        if (targets.isEmpty()) {
            view.remarks.add("To follow %s, add a field {link: %s, to: VIEW}."
                    .formatted(pointer.path(), scalar(pointer.path())));
        }
        Edge edge =
                new Edge(source, pointer, scalar(fields.size() == 1 ? fields.get(0) : pointer.path()), fields, targets);
        if (source.isReaction() && edge.isSubject()) {
            view.settings.add(new ViewOutline.Entry(
                    "unique", "[_author, " + edge.key() + "]", "if an account does it twice, only the newer counts"));
        }
        return edge;
    }

    /** Counts the items of an array, or on each target, the records that point at it. */
    private void count(Edge edge, List<Edge> siblings) {
        Kind source = edge.source();
        Pointer pointer = edge.pointer();
        if (pointer.isMany()) {
            edge.fields()
                    .forEach(field -> viewOf(source)
                            .addField(Words.camel(Words.singular(field), "count"), "{count: " + scalar(field) + "}"));
            return;
        }
        if (source.isSingleton()) {
            return;
        }
        for (ViewOutline target : edge.targets()) {
            String selection = "%s, where: {%s: $this".formatted(scalar(source.view()), edge.key());
            boolean isOnlyWay = edge.isSubject()
                    || siblings.stream()
                                    .filter(other -> other.targets().contains(target))
                                    .count()
                            == 1;
            target.addField(Words.camel(countedAs(edge, target, isOnlyWay), "count"), "{count: " + selection + "}}");
            if (source.isReaction() && edge.isSubject()) {
                target.addField(Words.camel("viewer", source.view()), "{has: " + selection + ", _author: $viewer}}");
            }
        }
    }

    private String countedAs(Edge edge, ViewOutline target, boolean isOnlyWay) {
        String view = edge.source().view();
        if (target.name.equals(view)) {
            return edge.pointer().isParent() ? "reply" : edge.pointer().name().equals("root") ? "thread" : "referrer";
        }
        if (target.name.equals(accounts.name)) {
            // The plain name is for those that the account has written.
            return edge.isSubject()
                    ? DOERS.getOrDefault(view, Words.camel(view, "received"))
                    : Words.camel(view, edge.pointer().name());
        }
        return isOnlyWay ? view : Words.camel(view, edge.pointer().name());
    }

    private void addQueries(Kind kind, List<Edge> edges) {
        ViewOutline view = viewOf(kind);
        String plural = Words.plural(kind.view());
        String withSubject = with(edges.stream()
                .filter(Edge::isSubject)
                .flatMap(edge -> edge.fields().stream())
                .toList());
        query(view, Words.camel("getLatest", plural), "list", withSubject);
        if (kind.isSingleton()) {
            query(view, Words.camel("get", kind.view()), "one", ", where: {_author: $actor}" + with(view.embedded));
        } else {
            query(view, Words.camel("get", kind.view()), "one", ", where: {_uri: $uri}" + with(view.embedded));
            query(view, Words.camel("getActor", plural), "list", ", where: {_author: $actor}" + withSubject);
        }
        edges.stream()
                .filter(edge -> !kind.isSingleton()
                        && (edge.isSubject() || !edge.targets().isEmpty()))
                .forEach(this::addQueriesByTarget);
        if (kind.hasTags()) {
            query(view, Words.camel("get", plural, "byTag"), "list", ", where: {\"tags[]\": $tag}");
        }
        List<String> searched = kind.searched();
        if (!searched.isEmpty()) {
            String condition = searched.size() == 1
                    ? scalar(searched.get(0)) + ": {match: $q}"
                    : "match: $q, in: " + YamlText.list(searched);
            query(view, Words.camel("search", plural), "list", ", where: {" + condition + "}");
        }
    }

    private void addQueriesByTarget(Edge edge) {
        Pointer pointer = edge.pointer();
        ViewOutline view = viewOf(edge.source());
        String plural = Words.plural(view.name);
        boolean hasOneTarget = edge.fields().size() == 1;
        // By actor would read as by author.
        String by = hasOneTarget && !(pointer.isToAccount() && pointer.isVague())
                ? edge.fields().get(0)
                : pointer.name();
        query(
                view,
                Words.camel("get", plural, "by", pointer.isMany() ? Words.singular(by) : by),
                "list",
                ", where: {%s: %s}".formatted(edge.key(), pointer.isToAccount() ? "$actor" : "$uri"));
        if (edge.source().isWorthRanking() && edge.isSubject() && hasOneTarget) {
            query(
                    view,
                    Words.camel("getTop", Words.plural(edge.targets().get(0).name), "by", plural),
                    "group",
                    ", by: " + edge.key() + ", where: {_time: {within: $period}}");
        }
    }

    private void addToAccounts(Kind kind) {
        String selection = scalar(kind.view()) + ", where: {_author: $this}}";
        if (kind.isSingleton()) {
            accounts.embedded.add(accounts.addField(kind.view(), "{one: " + selection));
        } else {
            accounts.addField(Words.camel(kind.view(), "count"), "{count: " + selection);
        }
    }

    private void query(ViewOutline view, String name, String primitive, String rest) {
        view.queries.add(new ViewOutline.Entry(
                queryNames.take(name), "{" + primitive + ": " + scalar(view.name) + rest + "}", ""));
    }

    private static String with(List<String> fields) {
        return fields.isEmpty() ? "" : ", with: " + YamlText.list(fields);
    }
}
