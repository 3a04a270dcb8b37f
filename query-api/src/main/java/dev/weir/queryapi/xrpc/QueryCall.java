package dev.weir.queryapi.xrpc;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.queries.Grouping;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.labels.LabelChoice;
import dev.weir.queryapi.present.MediaUrls;
import dev.weir.queryapi.present.Presenter;
import dev.weir.queryapi.select.Allowance;
import dev.weir.queryapi.select.Directory;
import dev.weir.queryapi.select.Hydrated;
import dev.weir.queryapi.select.Hydrator;
import dev.weir.queryapi.select.Selector;
import dev.weir.queryapi.sql.Arguments;
import dev.weir.queryapi.sql.Cursor;
import dev.weir.queryapi.sql.Scope;
import dev.weir.queryapi.sql.Statements;
import dev.weir.queryapi.stubs.Reader;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One request for one query. Its parameters are all read before it takes a connection, and it is written out after. */
record QueryCall(
        Queries service,
        LiveApp app,
        Query query,
        Request request,
        @Nullable Did viewer,
        Reader reader,
        Snapshots snapshots) {
    private static final int DEFAULT_LIMIT = 50;
    private static final int MAX_LIMIT = 100;

    /** The stages that read, on one snapshot. */
    private record Stages(Selector selector, Hydrator hydrator, Arguments arguments) {}

    private record Page(Hydrated rows, @Nullable Cursor next) {}

    private record Groups(List<Selector.Group> groups, Hydrated keys) {}

    Response answer() {
        if (query instanceof Query.Page page) {
            return page(page.branches());
        } else if (query instanceof Query.One one) {
            return one(one.branches());
        } else if (query instanceof Query.Group group) {
            return groups(group.grouping());
        } else if (query instanceof Query.Aggregate aggregate) {
            long value = read(stages -> stages.selector().tally(aggregate.tally()));
            return Response.json(200, MapValue.builder().put("value", value).build());
        }
        return batch(app.plan().view(((Query.Batch) query).view()));
    }

    /** A cursor comes with it only if there is a row after the last. */
    private Response page(List<Query.Branch> branches) {
        int limit = limit();
        Cursor after = request.find(
                        "cursor",
                        text -> Cursor.parse(text, branches.get(0).selection().order()))
                .orElse(null);
        Page page = read(stages -> {
            List<Cursor> places = stages.selector().places(branches, after, limit + 1);
            return Allowance.forAsManyAsFit(
                    Math.min(limit, places.size()),
                    count -> new Page(
                            stages.hydrator().page(branches, places.subList(0, count)),
                            places.size() > count ? places.get(count - 1) : null));
        });
        return Response.json(200, json -> presenter(page.rows(), json).writePage(page.next()));
    }

    private int limit() {
        return request.find("limit", typed -> {
                    BigInteger limit = new BigInteger(typed.strip());
                    if (limit.signum() <= 0 || limit.compareTo(BigInteger.valueOf(MAX_LIMIT)) > 0) {
                        throw new IllegalArgumentException(Quoting.quote(typed) + " is not between 1 and " + MAX_LIMIT);
                    }
                    return limit.intValue();
                })
                .orElse(DEFAULT_LIMIT);
    }

    private Response one(List<Query.Branch> branches) {
        Hydrated answer = read(
                stages -> stages.hydrator().page(branches, stages.selector().places(branches, null, 1)));
        if (answer.rows().isEmpty()) {
            throw new HttpError(400, "NotFound", "No such " + branches.get(0).view() + " was found");
        }
        return Response.json(200, json -> presenter(answer, json).writeFirst());
    }

    private Response groups(Grouping grouping) {
        int limit = limit();
        String view = grouping.view();
        Groups answer = read(stages -> {
            List<Selector.Group> ranked =
                    service.rankings.get(stages.selector(), app.generation(), grouping, stages.arguments(), limit);
            if (view == null) {
                return new Groups(ranked.stream().limit(limit).toList(), new Hydrated(List.of(), Map.of()));
            }
            Set<String> visible = stages.hydrator()
                    .visibleAmong(view, ranked.stream().map(QueryCall::idOf).collect(toSet()));
            List<Selector.Group> shown = ranked.stream()
                    .filter(group -> visible.contains(idOf(group)))
                    .limit(limit)
                    .toList();
            List<String> ids = shown.stream().map(QueryCall::idOf).toList();
            return Allowance.forAsManyAsFit(
                    shown.size(),
                    count -> new Groups(
                            shown.subList(0, count),
                            stages.hydrator().batch(view, ids.subList(0, count), grouping.with(), null)));
        });
        return Response.json(200, json -> presenter(answer.keys(), json).writeGroups(answer.groups(), view != null));
    }

    private static String idOf(Selector.Group group) {
        return ((Value.Text) group.key()).value();
    }

    /** The rows of a view of accounts are named by DID, by handle, or by either after {@code at://}. */
    private Response batch(View view) {
        int count = request.all("uris").size();
        if (count == 0 || count > MAX_LIMIT) {
            throw HttpError.badParameter(
                    "uris", count == 0 ? "is required" : "may be given " + MAX_LIMIT + " times, not " + count);
        }
        ParameterType type = view.table() == null ? ParameterType.ACCOUNT : ParameterType.AT_URI;
        List<Argument> uris = request.all("uris", typed -> Argument.parse(type, typed));
        Hydrated answer = read(stages -> {
            Hydrator hydrator = stages.hydrator();
            Map<Handle, Did> owners = Argument.owners(uris, new Directory(hydrator.reads(), hydrator.statements()));
            List<String> ids = uris.stream()
                    .map(uri -> ((Value.Text) uri.spellings().apply(owners).get(0)).value())
                    .toList();
            return hydrator.batch(view.name(), ids, Embeds.NONE, Audience.PUBLIC_OR_AUTHOR);
        });
        return Response.json(200, json -> presenter(answer, json).writePage(null));
    }

    private <T> T read(Function<Stages, T> reading) {
        Map<String, Argument> typed = new LinkedHashMap<>();
        query.parameters().forEach((name, type) -> typed.put(name, argument(name, type)));
        Map<String, List<Value>> values = new HashMap<>();
        Arguments arguments = new Arguments(values, viewer, service.clock.instant(), LabelChoice.of(request));
        Statements statements = new Statements(new Scope(app, arguments, reader));
        return snapshots.read(reads -> {
            Map<Handle, Did> owners = Argument.owners(typed.values(), new Directory(reads, statements));
            typed.forEach(
                    (name, argument) -> values.put(name, argument.spellings().apply(owners)));
            if (query.inputs().searches()) {
                reads.list(Statements.ALLOW_WORDS, row -> true);
            }
            return reading.apply(new Stages(
                    new Selector(reads, statements),
                    new Hydrator(
                            reads,
                            statements,
                            reads.snapshot()
                                    .map(sql -> service.shelves.open(app, sql))
                                    .orElse(null)),
                    arguments));
        });
    }

    private Argument argument(String name, ParameterType type) {
        Function<String, Argument> parse = text -> Argument.parse(type, text);
        return type.isOptional()
                ? request.find(name, parse).orElseGet(() -> parse.apply(""))
                : request.require(name, parse);
    }

    private Presenter presenter(Hydrated answer, JsonGenerator json) {
        return new Presenter(
                app.plan().namespace(),
                new MediaUrls(service.publicUrl.get(), app.plan().mediaOrigins()),
                answer,
                json);
    }
}
