package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.settings.Roles;
import dev.weir.pages.shell.Links;
import dev.weir.sandbox.network.Write;
import dev.weir.storage.postgres.Database;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ConsoleTest extends Scenario {
    private static final String MARKUP = "\"><img src=x>";

    private String page(String path) {
        return Client.ok(Client.get(client.admin() + path));
    }

    private static String textOf(String markup) {
        return markup.replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ");
    }

    private String why(Object typed) {
        return page("/console/why?subject=" + Links.encode(typed.toString()));
    }

    private void awaitText(String path, String... parts) {
        Client.eventually().untilAsserted(() -> assertThat(textOf(page(path))).contains(parts));
    }

    private HttpResponse<String> replay(String app, Object origin) {
        return Client.send(HttpRequest.newBuilder(client.admin().resolve("/console/replay?app=" + app))
                .header("Origin", origin.toString())
                .POST(HttpRequest.BodyPublishers.noBody()));
    }

    @Test
    void itShowsWhatBecameOfEachRecordAndNoneOfTheirContent() {
        RecordUri served = addTrack(ana, "Not for the console");
        RecordUri invalid = net.create(ana, TRACK, with(track("Not for the console"), "duration", MARKUP));
        net.network.send(net.network.forge(
                ana, List.of(Write.put(net.newPath(TRACK), track("forged"))), TestNetwork.key("thief"), Instant.now()));
        addTrack(bo, "gone");
        net.setStatus(bo, new AccountStatus(false, "deactivated"));
        sync();

        awaitText(
                "/",
                "Weir is keeping up",
                "of 1 active account",
                "Accounts deactivated 1",
                "duration: type music.tracks 1");
        awaitText("/console/refusals?reason=bad_signature", "key 1 1", "of " + ana);
        awaitText("/console/refusals?reason=old_rev", "None is kept");
        awaitText("/console/quarantine", "1 record of " + TRACK, invalid.toString());
        assertThat(page("/console/accounts?search=+%40Ana"))
                .contains(ana.value())
                .doesNotContain(bo.value());
        assertThat(page("/console/accounts?show=inactive")).contains(bo.value()).doesNotContain(ana.value());
        assertThat(textOf(why(" at://ana.test/" + served.path()))).contains("Served " + served);
        assertThat(textOf(why(
                        "https://example.com/at/" + Links.encode(ana.value()) + "/" + invalid.path() + "?layout=raw")))
                .contains("Quarantined " + invalid);
        assertThat(why("at://" + ana + "/" + TRACK)).contains("That is a collection");
        assertThat(why(MARKUP)).contains("aria-invalid=\"true\"");
        assertThat(List.of(
                        page("/"),
                        page("/console/quarantine"),
                        page("/console/accounts?search=%00" + Links.encode(MARKUP)),
                        why(served),
                        why(invalid),
                        why(MARKUP)))
                .allSatisfy(markup -> assertThat(markup).doesNotContain(MARKUP, "Not for the console"));

        try (Database database = weir.openForWriting()) {
            database.run(
                    sql -> sql.update(
                            "INSERT INTO accounts (did, handle_due_at) SELECT 'did:web:' || n || '.test', now() + interval '1 day' FROM generate_series(1, 50) n"));
        }
        String first = page("/console/accounts");
        String next = first.replaceFirst("(?s).*rel=\"next\" href=\"([^\"]+)\".*", "$1");
        assertThat(Pattern.compile("subject=([^\"]+)")
                        .matcher(first + page(next.replace("&amp;", "&")))
                        .results()
                        .map(link -> link.group(1)))
                .hasSize(52)
                .doesNotHaveDuplicates();

        HttpResponse<String> slip = Client.get(client.admin() + "/console/accounts?show=some");
        assertThat(slip.statusCode()).isEqualTo(400);
        assertThat(slip.body()).contains("must be one of all, queued, failing, inactive");
        assertThat(slip.headers().firstValue("Content-Security-Policy").orElseThrow())
                .contains("default-src 'none'");
        assertThat(Client.ok(Client.send(HttpRequest.newBuilder(client.admin()).header("Accept", "application/json"))))
                .contains("\"/status\"");
    }

    @Test
    void anyProcessStartsAReplayAndSaysWhatRunsElsewhere() {
        addTrack(ana, "kept");
        try (TestWeir rest = weir.only(new Roles(Set.of(Roles.Role.INGEST, Roles.Role.API), null));
                TestWeir indexer = weir.only(new Roles(Set.of(Roles.Role.INDEXER), null))) {
            client = rest.start(TestWeir.settingsFor(net.url()), TestWeir.music());
            awaitText("/", "Weir needs attention", "No indexer");

            assertThat(replay("music", "https://example.com").statusCode()).isEqualTo(403);
            assertThat(Client.get(client.admin() + "/console/replay?app=music").statusCode())
                    .isEqualTo(405);
            assertThat(replay("other", client.admin()).body()).contains("There is no app");
            assertThat(client.status().get("jobs")).isEmpty();
            assertThat(replay("music", client.admin()).statusCode()).isEqualTo(303);
            assertThat(replay("music", client.admin()).statusCode()).isEqualTo(303);
            assertThat(client.status().get("jobs")).hasSize(1);
            awaitText("/", "Replay of music Queued");

            Client other = indexer.start(TestWeir.settingsFor(net.url()));
            awaitText("/", "Replay of music Done", "Indexing Runs in another process");
            assertThat(textOf(Client.ok(Client.get(other.admin()))))
                    .contains("Verifying Runs in another process", "API Not in this process");
            sync();
            assertThat(titles()).containsExactly("kept");
        }
    }
}
