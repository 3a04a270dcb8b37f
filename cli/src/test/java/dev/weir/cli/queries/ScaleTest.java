package dev.weir.cli.queries;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.indexer.Indexer;
import dev.weir.indexer.generations.Installer;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.select.Itinerary;
import dev.weir.queryapi.select.Reads;
import dev.weir.queryapi.sql.Fragment;
import dev.weir.queryapi.xrpc.Queries;
import dev.weir.queryapi.xrpc.Snapshots;
import dev.weir.storage.Prefix;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogWriter;
import dev.weir.storage.log.ReaderOffsets;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.storage.postgres.Sql;
import dev.weir.testkit.TestServers;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * What each bundled list costs, as {@code EXPLAIN ANALYZE} counts it for the plans that the API really uses. The data
 * goes through the log and the indexer. {@code -Dweir.likes=1000000} runs it at full size, and prints the figures.
 */
class ScaleTest {
    private static final int LIKES = Integer.getInteger("weir.likes", 30_000);
    private static final boolean IS_FULL = LIKES >= 1_000_000;
    private static final int LIMIT = IS_FULL ? 50 : 10;
    private static final int LAST_PAGE = IS_FULL ? 1000 : 100;

    /** A search may look at 2,001 rows to learn that a word is common. Any other list reads a few pages' worth. */
    private static final int MOST_ROWS_OF_SEARCH = 2001 + 40 * LIMIT;

    private static final int MOST_ROWS = 12 * (LIMIT + 1);

    /** The work of one request's statements. */
    private static final class Cost {
        int statements;
        long blocks;
        long mostRows;
        final Set<String> nodes = new TreeSet<>();

        void add(JsonNode plan) {
            statements++;
            blocks += plan.get("Shared Hit Blocks").asLong()
                    + plan.get("Shared Read Blocks").asLong();
            visit(plan);
        }

        private void visit(JsonNode node) {
            String type = node.get("Node Type").asText();
            nodes.add(type);
            if (!type.equals("Bitmap Index Scan")) { // which counts bits, and reads no row
                double rows = node.get("Actual Rows").asDouble()
                        + node.path("Rows Removed by Filter").asDouble();
                mostRows = Math.max(
                        mostRows, (long) (rows * node.get("Actual Loops").asLong()));
            }
            node.path("Plans").forEach(this::visit);
        }
    }

    private final Prefix prefix = new Prefix(TestServers.newPrefix());
    private final PostgresAddress address = PostgresAddress.parse(TestServers.postgres());
    private Cost cost;

    @Test
    void noListReadsAWholeTableAndADeepPageCostsWhatTheFirstDoes() {
        Migrations.apply(address, prefix);
        try (Database writing = Database.forWriting(address, prefix, "test", 8);
                Database reading = Database.forReading(address, prefix, "test", 1)) {
            List<LiveApp> apps = index(writing);
            Queries queries = new Queries(
                    measuring(reading), Clock.fixed(Tables.NOW, ZoneOffset.UTC), () -> URI.create("http://a.test"));
            for (boolean hasStatistics : List.of(false, true)) {
                if (hasStatistics) {
                    writing.run(sql -> apps.forEach(app -> sql.list(
                                    "SELECT tablename FROM pg_tables WHERE schemaname = ?",
                                    row -> row.getString(1),
                                    app.generation().schema())
                            .forEach(table -> sql.execute("ANALYZE " + app.table(table)))));
                }
                for (LiveApp app : apps) {
                    app.plan().queries().forEach((name, query) -> {
                        if (query instanceof Query.Page || query instanceof Query.Group || name.endsWith("ByUrl")) {
                            check(queries, app, name, query, hasStatistics);
                        }
                    });
                }
            }
        }
    }

    private List<LiveApp> index(Database database) {
        try (Log log = Log.open(KafkaAddress.parse(TestServers.kafka()), database, OptionalInt.of(2))) {
            try (LogWriter writer = log.takeOver()) {
                List<LogEntry> batch = new ArrayList<>();
                new Crowd(LIKES, entry -> {
                            batch.add(entry);
                            if (batch.size() == 20_000) {
                                writer.append(batch);
                                batch.clear();
                            }
                        })
                        .write();
                writer.append(batch);
            }
            List<LiveApp> apps = new ArrayList<>();
            for (String name : List.of("music", "blog")) {
                AppPlan plan = AppCompiler.compile(Bundled.apps().get(name));
                new Installer(database).install(plan);
                apps.add(new LiveApp(
                        database.call(sql -> new Catalog(sql, prefix).find(name, Generation.State.LIVE))
                                .orElseThrow(),
                        plan));
            }
            try (Indexer indexer = new Indexer(database, log, new SimpleMeterRegistry())) {
                Client.eventually()
                        .atMost(Duration.ofMinutes(IS_FULL ? 30 : 3))
                        .pollInterval(Duration.ofMillis(250))
                        .until(() -> apps.stream()
                                .allMatch(app -> ReaderOffsets.lag(
                                                database.call(sql -> ReaderOffsets.offsets(
                                                        sql, app.generation().reader())),
                                                log.endOffsets())
                                        == 0));
            }
            return apps;
        }
    }

    private void check(Queries queries, LiveApp app, String name, Query query, boolean hasStatistics) {
        Map<String, List<String>> parameters = new HashMap<>(Map.of("limit", List.of(Integer.toString(LIMIT))));
        query.parameters()
                .keySet()
                .forEach(parameter -> parameters.put(parameter, List.of(argument(app, name, parameter))));
        Cost first = new Cost();
        cost = first;
        JsonNode page = Tables.call(queries, app, name, parameters, Crowd.STAR);
        assertThat(page.toString()).as(name).doesNotContain("\"error\"").doesNotEndWith(":[]}");
        cost = null;
        int number = 1;
        for (; hasStatistics && number < LAST_PAGE && page.has("cursor"); number++) {
            Map<String, List<String>> next = new HashMap<>(parameters);
            next.put("cursor", List.of(page.get("cursor").asText()));
            page = Tables.call(queries, app, name, next, Crowd.STAR);
            if (!page.has("cursor")) {
                break; // a last page is short, and so no fair comparison
            }
            parameters.putAll(next);
        }
        Cost deep = new Cost();
        cost = deep;
        Tables.call(queries, app, name, parameters, Crowd.STAR);
        if (IS_FULL && hasStatistics) {
            System.out.printf(
                    "%-24s page 1: %2d statements, %5d blocks; page %4d: %5d blocks; at most %d rows in a step%n",
                    name, first.statements, first.blocks, number, deep.blocks, Math.max(first.mostRows, deep.mostRows));
        }
        for (Cost each : List.of(first, deep)) {
            assertThat(each.nodes).as(name).doesNotContain("Seq Scan");
            assertThat(each.mostRows)
                    .as("rows in one step of %s", name)
                    .isLessThanOrEqualTo(query.inputs().searches() ? MOST_ROWS_OF_SEARCH : MOST_ROWS);
            assertThat(each.statements)
                    .as(name)
                    .isLessThanOrEqualTo(Itinerary.of(app.plan(), query).size()
                            + (query.inputs().searches() ? 4 : 0));
        }
        assertThat(deep.blocks).as("blocks for page %s of %s", number, name).isLessThan(first.blocks * 3 / 2 + 20);
    }

    private static String argument(LiveApp app, String query, String parameter) {
        boolean isOfPublication = query.matches(".*(Publication|Subscriber).*");
        return switch (parameter) {
            case "actor" -> "user0.test";
            case "period", "tag" -> "all";
            case "q" -> "song";
            case "url" ->
                query.contains("Entry")
                        ? "https://whtwnd.com/user0.test/" + World.key(0)
                        : "https://blog0.example" + (isOfPublication ? "" : "/0");
            default ->
                (app.plan().name().equals("music")
                                ? Crowd.HOT_TRACK
                                : isOfPublication ? Crowd.HOT_PUBLICATION : Crowd.HOT_POST)
                        .toString();
        };
    }

    /** Runs each statement twice: for its answer, and prepared as the driver prepares it, for its plan. */
    private Snapshots measuring(Database database) {
        return new Snapshots() {
            @Override
            public <T> T read(Function<Reads, T> work) {
                return database.call(sql -> work.apply(new Reads() {
                    @Override
                    public <R> List<R> list(Fragment statement, Sql.RowReader<R> reader) {
                        if (cost != null) {
                            cost.add(explain(sql, statement));
                        }
                        return Reads.of(sql).list(statement, reader);
                    }
                }));
            }
        };
    }

    private static JsonNode explain(Sql sql, Fragment statement) {
        List<String> literals = new ArrayList<>();
        String text = Pattern.compile("\\?(::[a-z]+(\\[])?)")
                .matcher(statement.text())
                .replaceAll(mark -> {
                    Object value = statement.values().get(literals.size()).value();
                    literals.addAll(sql.list(
                            "SELECT quote_nullable(?" + mark.group(1) + ")",
                            row -> row.getString(1),
                            new Object[] {value}));
                    return "\\$" + literals.size() + mark.group(1);
                });
        sql.execute("PREPARE measured AS " + text);
        String arguments = literals.isEmpty() ? "" : "(" + String.join(", ", literals) + ")";
        String plan = sql.list(
                        "EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) EXECUTE measured" + arguments, row -> row.getString(1))
                .get(0);
        sql.execute("DEALLOCATE measured");
        return Json.parse(plan).at("/0/Plan");
    }
}
