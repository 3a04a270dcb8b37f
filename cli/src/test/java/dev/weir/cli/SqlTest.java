package dev.weir.cli;

import static dev.weir.cli.harness.NotesApp.NOTE;
import static dev.weir.cli.harness.NotesApp.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.NotesApp;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.storage.postgres.Database;
import dev.weir.testkit.TestServers;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The views {@code APP.TABLE}, and {@code weir sql}. Each test's app has a name of its own, since all share a database. */
class SqlTest extends Scenario {
    private static final String ROLE = "analyst";

    @TempDir
    Path folder;

    private final Database owner = weir.openForWriting();
    private NotesApp app;

    @AfterEach
    void closePool() {
        owner.close();
    }

    private void startApp(String name) {
        app = NotesApp.in(folder.resolve(name));
        net.create(ana, NOTE, with(text("夜の音楽"), "wordCount", new Value.Int(3)));
        start(app.files());
        sync();
    }

    private void execute(String statements) {
        owner.run(sql -> sql.execute(statements));
    }

    private List<String> column(String query) {
        return owner.call(sql -> sql.list(query, row -> row.getString(1)));
    }

    private String csv(String query) {
        return weir("sql", "--csv", query).succeeded();
    }

    private String obstacles() {
        return client.status().get("obstacles").toString();
    }

    @Test
    void aViewHasTypedColumnsAndHidesInactiveAccounts() {
        net.create(bo, NOTE, text("a \"line\",\n\033[2J"));
        startApp("typed");
        assertThat(csv("\\d notes")).isEqualTo("""
                column,type
                _uri,text
                _author,text
                _handle,text
                _rkey,text
                _cid,text
                _time,timestamp with time zone
                _indexed_at,timestamp with time zone
                text,text
                word_count,bigint
                created_at,timestamp with time zone
                """);
        assertThat(weir("sql", "--list").succeeded()).contains("typed.notes | _uri, _author");
        assertThat(Json.lines(weir("sql", "--list", "--json").succeeded()))
                .isNotEmpty()
                .allMatch(view -> view.get("columns").path(0).isTextual());
        assertThat(weir("sql", "select word_count, text, _handle from typed.notes order by 1;")
                        .succeeded())
                .isEqualTo("""
                word_count | text                 | _handle
                -----------+----------------------+---------
                         3 | 夜の音楽             | ana.test
                           | a "line",\\n\\u001b[2J | bo.test
                (2 rows)
                """);
        assertThat(csv("select text, '' e, null n from notes where word_count is null"))
                .isEqualTo("text,e,n\n\"a \"\"line\"\",\n\033[2J\",\"\",\n");
        net.setStatus(bo, new AccountStatus(false, "takendown"));
        sync();
        assertThat(weir("sql", "--json", """
                select word_count, created_at, 1.50 n, 'NaN'::float n, null z, true b, '{"a":\n[1]}'::json j,
                  array[[1, null]] a, array[text] t from typed.notes""").succeeded())
                .isEqualTo(
                        "{'word_count':3,'created_at':'2025-06-01T12:00:00Z','n':1.50,'n_2':'NaN','z':null,'b':true,'j':{'a': [1]},'a':[[1,null]],'t':['夜の音楽']}\n"
                                .replace('\'', '"'));
        assertThat(csv("show enable_seqscan; -- and\n show enable_hashjoin"))
                .isEqualTo("enable_seqscan\non\nenable_hashjoin\non\n");
        assertThat(weir("sql", "select 1,\n txt from typed.notes").failed())
                .contains("column \"txt\" does not exist\n   txt from typed.notes\n   ^\n");
        assertThat(weir("sql", "table typed.nots").failed()).contains("Did you mean typed.notes?");
        assertThat(weir("sql", "\\d typed.nots").failed())
                .contains("Did you mean")
                .doesNotContain("regclass");
        assertThat(csv("select generate_series(1, 20000)").lines()).hasSize(20_001);
        assertThat(weir("sql", "select repeat('x', 70000000)").failed()).contains("The rows are too large");
        InputStream keyboard = System.in;
        try {
            System.setIn(new ByteArrayInputStream("\ufeffselect ';' a;\r\nselect 2 b\r\n".getBytes(UTF_8)));
            assertThat(weir("sql", "--csv").succeeded()).isEqualTo("a\n;\nb\n2\n");
        } finally {
            System.setIn(keyboard);
        }
    }

    private static HttpRequest.Builder post(Client target, String statement) {
        return HttpRequest.newBuilder(URI.create(target.admin() + "/sql"))
                .POST(HttpRequest.BodyPublishers.ofString(statement));
    }

    @Test
    void sqlOnlyReads() throws IOException {
        startApp("guarded");
        Path own = Files.writeString(folder.resolve("own.txt"), "private");
        String table = client.status().at("/apps/0/generation").asText() + ".notes";
        Map.of(
                        "delete from guarded.notes",
                        "only reads",
                        "SET TRANSACTION READ WRITE; delete from guarded.notes",
                        "only reads",
                        "select 1; commit; drop view guarded.notes",
                        "only reads",
                        "copy (select 1) to program 'true'",
                        "only reads",
                        "with gone as (delete from guarded.notes returning 1) select * from gone",
                        "can only read",
                        "explain analyze delete from guarded.notes",
                        "can only read",
                        "select pg_read_file('" + own + "')",
                        "permission denied",
                        "select set_config('role', 'weir', false)",
                        "permission denied",
                        "select set_config('transaction_read_only', 'off', false)",
                        "must be set before any query",
                        "select * from " + table,
                        "permission denied")
                .forEach((statement, error) -> assertThat(weir("sql", statement).failed())
                        .as(statement)
                        .contains(error));
        assertThat(Client.send(post(client, "select 1; commit; delete from guarded.notes"))
                        .body())
                .contains("one statement at a time");
        assertThat(Client.send(post(client, "select 1").header("Origin", "http://page.test"))
                        .statusCode())
                .isEqualTo(403);
        assertThat(csv("select count(*) from guarded.notes")).isEqualTo("count\n1\n");

        execute("ALTER ROLE " + csv("select current_user").lines().toList().get(1) + " PASSWORD 'changed'");
        assertThat(weir("sql", "select 1").err()).isEmpty();
    }

    @Test
    void whereNoRoleCanBeMadeSqlSaysSoAndStillOnlyReads() throws SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE ROLE tenant LOGIN PASSWORD 'secret'");
            statement.execute("CREATE DATABASE rented OWNER tenant");
        }
        weir.usePostgres("jdbc:postgresql://"
                + URI.create(TestServers.postgres()).getAuthority().replaceFirst(".*@", "")
                + "/rented?user=tenant&password=secret");
        startApp("rented");
        Outcome outcome = weir("sql", "--csv", "select text from rented.notes");
        assertThat(outcome.succeeded()).isEqualTo("text\n夜の音楽\n");
        assertThat(outcome.err()).contains("runs as Weir's own user");
        assertThat(weir("sql", "with gone as (delete from rented.notes returning 1) select * from gone")
                        .failed())
                .contains("read-only transaction", "can only read");
        assertThat(csv("select count(*) from rented.notes")).isEqualTo("count\n1\n");
    }

    private static Connection connect() throws SQLException {
        URI url = URI.create(TestServers.postgres());
        String[] login = url.getUserInfo().split(":");
        return DriverManager.getConnection(
                "jdbc:postgresql://" + url.getHost() + ":" + url.getPort() + "/postgres", login[0], login[1]);
    }

    @Test
    void aStopCancelsTheStatement() {
        startApp("slow");
        StopSignal stop = new StopSignal();
        CompletableFuture<Outcome> outcome = CompletableFuture.supplyAsync(() -> Outcome.run(
                new ByteArrayOutputStream(),
                new ByteArrayOutputStream(),
                stop,
                "sql",
                "select pg_sleep(600)",
                "--admin",
                client.admin()));
        String running = "SELECT pid FROM pg_stat_activity WHERE query = 'select pg_sleep(600)'";
        Client.eventually().until(() -> !column(running).isEmpty());
        stop.raise();
        outcome.join().failed();
        Client.eventually().until(() -> column(running).isEmpty());
    }

    @Test
    void grantsAndOwnViewsSurviveASwitchOrTheOneInTheWayIsNamed() {
        startApp("kept");
        execute("CREATE ROLE %1$s; GRANT SELECT (text) ON kept.notes TO %1$s; GRANT SELECT ON kept.notes TO PUBLIC"
                .formatted(ROLE));
        String grants = "SELECT relacl::text FROM pg_class WHERE oid = 'kept.notes'::regclass UNION ALL"
                + " SELECT attname || attacl::text FROM pg_attribute WHERE attrelid = 'kept.notes'::regclass AND attacl IS NOT NULL";
        List<String> granted = column(grants);
        weir("apply", app.note("'text':{'type':'string'},'mood':{'type':'string'}"))
                .succeeded();
        assertThat(column(grants)).isEqualTo(granted).hasSize(2);

        execute("CREATE VIEW kept.mine AS SELECT text FROM kept.notes");
        assertThat(weir("apply", app.note("'a':{'type':'boolean'},'text':{'type':'string'},'mood':{'type':'integer'}"))
                        .succeeded())
                .doesNotContain("SQL view");
        net.create(ana, NOTE, text("after the switch"));
        sync();
        assertThat(column("TABLE kept.mine")).contains("after the switch");
        assertThat(csv("select * from kept.notes limit 0")).endsWith("text,_gone_9,created_at,a,mood\n");

        assertThat(weir("apply", app.note("'a':{'type':'boolean'}")).succeeded())
                .contains("column text is gone, and is used by view kept.mine");
        assertThat(weir("status").succeeded()).containsPattern("Held up +The SQL view kept.notes .* view kept.mine");
        assertThat(weir("sql", "select 1").err()).contains("view kept.mine");
        assertThat(column("TABLE kept.mine")).hasSize(2);
        execute("UPDATE generations SET state_since = now() - interval '1 hour'");
        start(app.files());
        Client.eventually().until(() -> obstacles().contains("cannot be dropped: it is used by view kept.notes"));

        execute("DROP VIEW kept.mine");
        Client.eventually().until(() -> !obstacles().contains("kept.mine"));
        assertThat(csv("select * from kept.notes limit 0")).endsWith("_indexed_at,a,created_at\n");
        weir("remove", "kept").succeeded();
        assertThat(column("SELECT to_regnamespace('kept')")).containsOnlyNulls();
    }

    @Test
    void anOpenTransactionDelaysOnlyTheViewAndIsNamed() throws SQLException {
        startApp("held");
        try (Connection reader = connect();
                Statement statement = reader.createStatement()) {
            reader.setAutoCommit(false);
            statement.execute("SELECT * FROM held.notes");
            assertThat(weir("apply", app.note(NotesApp.PROPERTIES + ",'mood':{'type':'string'}"))
                            .succeeded())
                    .contains(
                            "held.notes cannot follow the live tables: it is held by an open transaction of process ");
        }
        Client.eventually().until(() -> obstacles().equals("[]"));
        assertThat(csv("select mood from held.notes")).isEqualTo("mood\n\n");
    }

    @Test
    void aSchemaThatIsNotOursIsLeftAlone() {
        execute("CREATE SCHEMA taken; CREATE TABLE taken.notes AS SELECT 'theirs' AS text");
        net.create(ana, NOTE, text("ours"));
        List<String> names = List.of("taken", "public", "weir", "pg_x", "twice");
        List<AppFiles> apps = names.stream()
                .map(name -> NotesApp.in(folder.resolve(name))
                        .yaml("tables: {notes: " + NOTE + "}")
                        .files())
                .toList();
        try (TestWeir other = new TestWeir()) {
            other.start(TestWeir.settingsFor(net.url()), apps.get(4)).awaitCaughtUp(0);
        }
        start(apps.toArray(AppFiles[]::new));
        sync();
        List<String> schemas =
                names.stream().map(name -> owner.prefix().value() + "_" + name).toList();
        assertThat(client.status().get("apps").findValuesAsText("schema")).isEqualTo(schemas);
        schemas.forEach(schema ->
                assertThat(csv("select text from " + schema + ".notes")).isEqualTo("text\nours\n"));
        assertThat(column("TABLE taken.notes")).containsExactly("theirs");
        assertThat(weir("sql", "table twice.notes").failed()).contains("permission denied");
    }
}
