package dev.weir.queryapi.xrpc;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.plan.KeyType;
import dev.weir.lexicons.plan.Query;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.present.Presenter;
import dev.weir.queryapi.select.Cursor;
import dev.weir.queryapi.select.Directory;
import dev.weir.queryapi.select.Hydrated;
import dev.weir.queryapi.select.Hydrator;
import dev.weir.storage.postgres.Database;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** One request for one query. Its parameters are all read before it takes a connection, and it is written out after. */
final class QueryCall {
    private static final int DEFAULT_LIMIT = 50;
    private static final int MAX_LIMIT = 100;

    private final Database database;
    private final LiveApp app;
    private final Query query;
    private final Request request;

    QueryCall(Database database, LiveApp app, Query query, Request request) {
        this.database = database;
        this.app = app;
        this.query = query;
        this.request = request;
    }

    Response answer() {
        if (query instanceof Query.Page page) {
            return page(page);
        } else if (query instanceof Query.One one) {
            return one(one);
        } else if (query instanceof Query.Aggregate aggregate) {
            long value = read(hydrator -> hydrator.tally(aggregate.tally()));
            return Response.json(200, MapValue.builder().put("value", value).build());
        }
        return batch((Query.Batch) query);
    }

    private Response page(Query.Page page) {
        int limit = request.find("limit", QueryCall::parseLimit).orElse(DEFAULT_LIMIT);
        Cursor after = request.find(
                        "cursor", text -> Cursor.parse(text, page.selection().order()))
                .orElse(null);
        return writePage(read(hydrator -> hydrator.page(page.selection(), page.with(), after, limit)));
    }

    private static int parseLimit(String typed) {
        BigInteger limit = new BigInteger(typed.strip());
        if (limit.signum() <= 0 || limit.compareTo(BigInteger.valueOf(MAX_LIMIT)) > 0) {
            throw new IllegalArgumentException(Quoting.quote(typed) + " is not between 1 and " + MAX_LIMIT);
        }
        return limit.intValue();
    }

    private Response one(Query.One one) {
        Hydrated answer = read(hydrator -> hydrator.first(one.selection(), one.with()));
        if (answer.ids().isEmpty()) {
            throw new HttpError(400, "NotFound", "No such " + one.selection().view() + " was found");
        }
        return Response.json(200, json -> new Presenter(app.plan().namespace(), answer, json).writeFirst());
    }

    /** The rows of a view of accounts are named by DID, by handle, or by either after {@code at://}. */
    private Response batch(Query.Batch batch) {
        int count = request.all("uris").size();
        if (count == 0 || count > MAX_LIMIT) {
            throw HttpError.badParameter(
                    "uris", count == 0 ? "is required" : "may be given " + MAX_LIMIT + " times, not " + count);
        }
        KeyType type = app.plan().view(batch.view()).identity().type();
        List<Argument> uris = request.all(
                "uris",
                typed ->
                        Argument.parse(type, type == KeyType.DID ? typed.strip().replaceFirst("^at://", "") : typed));
        return writePage(database.call(sql -> {
            List<String> ids = Argument.resolve(uris, new Directory(sql, app)).stream()
                    .map(key -> ((Value.Text) key).value())
                    .toList();
            return new Hydrator(sql, app, Map.of()).batch(batch.view(), ids);
        }));
    }

    private <T> T read(Function<Hydrator, T> reading) {
        Map<String, Argument> arguments = new LinkedHashMap<>();
        query.parameters()
                .forEach((name, type) ->
                        arguments.put(name, request.require(name, typed -> Argument.parse(type, typed))));
        return database.call(sql -> {
            Iterator<Value> resolved = Argument.resolve(arguments.values(), new Directory(sql, app))
                    .iterator();
            Map<String, Value> keys = new HashMap<>();
            arguments.keySet().forEach(name -> keys.put(name, resolved.next()));
            return reading.apply(new Hydrator(sql, app, keys));
        });
    }

    private Response writePage(Hydrated answer) {
        return Response.json(200, json -> new Presenter(app.plan().namespace(), answer, json).writePage());
    }
}
