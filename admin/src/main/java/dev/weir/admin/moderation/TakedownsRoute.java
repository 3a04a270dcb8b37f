package dev.weir.admin.moderation;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.Subject;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.ingest.ledger.StoredTakedowns;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.postgres.Database;
import java.util.List;

/** {@code GET /takedowns}: those in force, a page at a time. The database is one for reading. */
public record TakedownsRoute(Database database) implements Handler {
    private static final int PAGE = 500;

    @Override
    public Response handle(Request request) {
        request.allowOnly("cursor");
        String after = Quoting.oneLine(request.find("cursor").orElse(""), Subject.MAX_LENGTH);
        List<StoredTakedowns.Kept> page = database.call(sql -> new StoredTakedowns(sql).after(after, PAGE));
        return Response.json(
                200,
                MapValue.builder()
                        .put(
                                "takedowns",
                                page.stream()
                                        .map(kept -> kept.describe().build())
                                        .toList())
                        .putText(
                                "cursor",
                                page.size() < PAGE ? null : page.get(PAGE - 1).target())
                        .build());
    }
}
