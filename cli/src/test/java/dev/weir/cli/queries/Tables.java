package dev.weir.cli.queries;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.cli.harness.Json;
import dev.weir.indexer.tables.ChangeRecorder;
import dev.weir.indexer.tables.GenerationSchema;
import dev.weir.indexer.tables.GenerationWriter;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.xrpc.Queries;
import dev.weir.queryapi.xrpc.Snapshots;
import dev.weir.sandbox.network.Write;
import dev.weir.storage.Prefix;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.Batch;
import dev.weir.storage.log.Position;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.storage.postgres.Sql;
import dev.weir.testkit.TestServers;
import java.net.URI;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An app's tables on real PostgreSQL, filled by the real writer from entries that the test gives, and its real API. */
final class Tables implements AutoCloseable {
    static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");

    final LiveApp app;
    final Database writing;
    private final Database reading;
    final Queries queries;
    private long offset;

    Tables(AppFiles files) {
        this(files, 1);
    }

    Tables(AppFiles files, int readers) {
        PostgresAddress address = PostgresAddress.parse(TestServers.postgres());
        Prefix prefix = new Prefix(TestServers.newPrefix());
        Migrations.apply(address, prefix);
        writing = Database.forWriting(address, prefix, "test", 1);
        reading = Database.forReading(address, prefix, "test", readers);
        AppPlan plan = AppCompiler.compile(files);
        app = new LiveApp(
                new Generation(1, plan.name(), prefix.generationSchema(1), Generation.State.LIVE, "", 1, ""), plan);
        writing.run(sql -> {
            GenerationSchema.create(sql, app.generation().schema(), plan);
            ReaderOffsets.load(sql, "test", 1);
        });
        queries = newApi();
    }

    /** One that remembers nothing. */
    Queries newApi() {
        return new Queries(
                Snapshots.of(reading), Clock.fixed(NOW, ZoneOffset.UTC), () -> URI.create("https://weir.example"));
    }

    List<String> collections() {
        return app.plan().tables().stream()
                .map(table -> table.collection().value())
                .toList();
    }

    /** Returns the topics that the journal has of it. */
    Set<Long> apply(List<LogEntry> entries) {
        return writing.call(sql -> apply(sql, entries));
    }

    Set<Long> apply(Sql sql, List<LogEntry> entries) {
        Batch batch = new Batch("test", entries, List.of(new Batch.Move(0, offset, new Position(++offset, 0), false)));
        ChangeJournal journal = new ChangeJournal(sql, app.generation().id());
        Map<Integer, Long> before = journal.ends();
        new GenerationWriter(app.generation().schema(), app.plan(), did -> 0, GenerationWriter.SLICE_ROWS)
                .apply(sql, batch, new ChangeRecorder(journal, batch, did -> 0));
        return journal.topics(before, journal.ends());
    }

    Snapshots snapshots() {
        return Snapshots.of(reading);
    }

    /** The body of the answer, an error's too. */
    JsonNode call(String query, Map<String, List<String>> parameters, Did viewer) {
        return call(queries, app, query, parameters, viewer);
    }

    static JsonNode call(Queries queries, LiveApp app, String query, Map<String, List<String>> parameters, Did viewer) {
        Response response;
        try {
            Request request = new Request("GET", "/", parameters, Map.of(), Bytes.wrap(new byte[0]));
            response = queries.answer(app, app.plan().queries().get(query), request, viewer);
        } catch (HttpError e) {
            response = e.toResponse();
        }
        return bodyOf(response);
    }

    static JsonNode bodyOf(Response response) {
        return Json.parse(new String(((Response.Whole) response.body()).bytes().toArray(), UTF_8));
    }

    static LogEntry put(RecordUri uri, MapValue record, Instant entered) {
        return new LogEntry.RecordEntry(
                uri,
                Tid.at(entered),
                entered.toEpochMilli(),
                record == null ? null : Write.put(uri.path(), record).block());
    }

    @Override
    public void close() {
        reading.close();
        writing.close();
    }
}
