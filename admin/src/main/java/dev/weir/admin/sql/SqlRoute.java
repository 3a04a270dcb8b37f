package dev.weir.admin.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.SqlViews;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.GuestSession;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/**
 * Runs the statement in a request's body, and streams the answer as JSON Lines: any {@code notice}, the {@code columns},
 * each {@code row}, and last the count of {@code rows} or an {@code error}. The database is one for writing.
 */
public final class SqlRoute implements Handler {
    private static final int MAX_AT_ONCE = 4;
    private static final Duration HEARTBEAT = Duration.ofMillis(200);

    private final Database database;
    private final Semaphore room = new Semaphore(MAX_AT_ONCE);

    public SqlRoute(Database database) {
        this.database = database;
    }

    @Override
    public Response handle(Request request) {
        request.requireMethod("POST");
        request.allowOnly("json");
        boolean asJson = request.find("json", Boolean::parseBoolean).orElse(false);
        String statement = new String(request.body().toArray(), UTF_8);
        if (!SqlScript.isQuery(statement)) {
            throw HttpError.invalidRequest(
                    "weir sql only reads, so a statement starts with SELECT, WITH, VALUES, TABLE,"
                            + " EXPLAIN or SHOW. This is none: " + Quoting.quote(statement.strip()));
        }
        return Response.streamed("application/jsonl; charset=utf-8", out -> {
            if (!room.tryAcquire()) {
                send(out, "error", new Value.Text(MAX_AT_ONCE + " statements are running already. Try again."));
                return;
            }
            try {
                answer(statement, asJson, out);
            } catch (HttpError | StorageException e) {
                send(out, "error", new Value.Text(Supervisor.describe(e)));
            } finally {
                room.release();
            }
        });
    }

    private void answer(String statement, boolean asJson, OutputStream out) throws IOException {
        List<SqlViews.View> views = database.call(sql -> new SqlViews(sql).all());
        List<String> schemas =
                views.stream().map(SqlViews.View::schema).distinct().toList();
        ReaderRole.Opened opened = new ReaderRole(database).open();
        StopSignal ended = new StopSignal();
        Thread watcher = Threads.start("sql-heartbeat", () -> watchClient(out, opened.session(), ended));
        try (GuestSession session = opened.session()) {
            for (String notice : Stream.concat(
                            Stream.of(opened.notice()), views.stream().map(SqlViews.View::problem))
                    .filter(Objects::nonNull)
                    .toList()) {
                send(out, "notice", new Value.Text(notice));
            }
            // Among several apps, a bare name could silently mean another app's table.
            session.query(statement, schemas.size() == 1 ? schemas.get(0) : null, rows -> sendRows(rows, asJson, out));
        } catch (SQLException e) {
            send(out, "error", new Value.Text(SqlErrors.describe(e, statement, views)));
        } finally {
            ended.raise();
            Threads.join(watcher, Duration.ofSeconds(5));
        }
    }

    /** Only a write shows that the client has gone. An empty line is one that it skips. */
    private static void watchClient(OutputStream out, GuestSession session, StopSignal ended) {
        while (ended.pause(HEARTBEAT)) {
            try {
                out.write('\n');
                out.flush();
            } catch (IOException e) {
                session.cancel();
            }
        }
    }

    private static void sendRows(ResultSet rows, boolean asJson, OutputStream out) throws SQLException, IOException {
        ResultSetMetaData shape = rows.getMetaData();
        List<String> types = new ArrayList<>();
        List<Value> columns = new ArrayList<>();
        for (int column = 1; column <= shape.getColumnCount(); column++) {
            types.add(shape.getColumnTypeName(column));
            columns.add(MapValue.builder()
                    .put("name", shape.getColumnLabel(column))
                    .put("isNumber", JsonCells.isNumber(types.get(column - 1)))
                    .build());
        }
        send(out, "columns", new Value.Array(columns));
        long count = 0;
        for (; rows.next(); count++) {
            List<Value> cells = new ArrayList<>(types.size());
            for (int column = 1; column <= types.size(); column++) {
                String cell = asJson ? JsonCells.toJson(rows, column, types.get(column - 1)) : rows.getString(column);
                cells.add(cell == null ? Value.Null.NULL : new Value.Text(cell));
            }
            send(out, "row", new Value.Array(cells));
        }
        send(out, "rows", new Value.Int(count));
    }

    /** A line is one write to a synchronized stream, so no heartbeat falls within it. */
    private static void send(OutputStream out, String kind, Value value) throws IOException {
        out.write((DataJson.toText(MapValue.builder().put(kind, value).build()) + '\n').getBytes(UTF_8));
    }
}
