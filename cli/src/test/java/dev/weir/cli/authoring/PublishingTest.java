package dev.weir.cli.authoring;

import static dev.weir.cli.authoring.Lexicons.object;
import static dev.weir.cli.authoring.Lexicons.record;
import static dev.weir.cli.authoring.Lexicons.refTo;
import static dev.weir.cli.authoring.Lexicons.tree;
import static dev.weir.cli.authoring.Lexicons.write;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.RealPds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lexicons go to Bluesky's PDS, and come back through a name server. */
class PublishingTest {
    @TempDir
    Path folder;

    private JsonNode net;

    private Outcome weir(Object... words) {
        Stream<Object> network = Stream.of(
                "--plc", net.get("plcUrl").asText(), "--dns", net.get("dohUrl").asText(), "--outbound", "loopback");
        return Outcome.of(Stream.concat(Stream.of(words), network).toArray());
    }

    private Outcome publish(String account, Path source, Object... more) {
        String password = net.at("/accounts/" + account + "/password").asText();
        Outcome outcome = weir(Stream.concat(
                        Stream.of(
                                "lexicons",
                                "publish",
                                source,
                                "--account",
                                "@" + account + ".Test",
                                "--password",
                                password),
                        Stream.of(more))
                .toArray());
        assertThat(outcome.out() + outcome.err()).doesNotContain(password);
        return outcome;
    }

    @Test
    void whatIsPublishedCanBeAddedAndUpdated() throws IOException {
        try (RealPds pds = new RealPds(folder)) {
            net = pds.facts();
            String publisher = net.at("/accounts/lexicons/did").asText();
            Path source = folder.resolve("source");
            Path app = Files.createDirectory(folder.resolve("my app"));
            String place = refTo("test.birds.geo.place");
            Path sighting = write(source.resolve("sighting.json"), record("test.birds.sighting", place));
            write(
                    source.resolve("place.json"),
                    object("test.birds.geo.place", "'name':{'type':'string','description':'Größe 🐦'}"));

            assertThat(publish("lexicons", source, "--dry-run").succeeded()).contains("to be set");
            assertThat(weir("lexicons", "publish", source, "--account", publisher, "--password", "guess")
                            .failed())
                    .contains("Cannot sign in", "401");
            assertThat(weir("lexicons", "add", "test.birds.sighting", app).failed())
                    .contains("DNS step: _lexicon.birds.test has no TXT record");

            assertThat(publish("lexicons", source).succeeded())
                    .contains(
                            "published  test.birds.sighting",
                            "_lexicon.birds.test.  TXT  \"did=" + publisher + "\"  ; already set",
                            "_lexicon.geo.birds.test.  TXT");
            assertThat(publish("lexicons", source).succeeded())
                    .contains("unchanged  test.birds.sighting")
                    .doesNotContain("published  ");
            assertThat(weir("lexicons", "add", "test.birds.nest", app).failed())
                    .contains("record step: there is no such record");
            weir("lexicons", "add", "test.birds.sighting", app).succeeded();
            String cid = Json.parse(Client.ok(Client.get(net.get("pdsUrl").asText()
                            + "/xrpc/com.atproto.repo.getRecord?collection=com.atproto.lexicon.schema&rkey=test.birds.geo.place&repo="
                            + publisher)))
                    .get("cid")
                    .asText();
            assertThat(tree(app).get("lexicons.lock.json")).contains(cid);
            assertThat(tree(app).get("lexicons/test/birds/geo/place.json")).contains("Größe 🐦");

            write(sighting, record("test.birds.sighting", "'place':{'type':'string'}"));
            assertThat(publish("lexicons", source).failed()).contains("BREAKING", "Nothing was published.");
            assertThat(weir("lexicons", "update", app).succeeded()).contains("Everything is up to date.");
            publish("lexicons", source, "--force").succeeded();
            assertThat(weir("lexicons", "update", app).succeeded())
                    .contains("BREAKING    main.place: the type was ref and is now string");

            write(app.resolve("lexicons/nest.json"), record("test.alice.nest", ""));
            Outcome.of("init", app, "--namespace", "test.alice.app").succeeded();
            assertThat(publish("alice", app).succeeded())
                    .contains(
                            "skipped    test.birds.sighting",
                            "published  test.alice.nest",
                            "_lexicon.alice.test.",
                            "to be set");

            Path exported = folder.resolve("exported");
            write(app.resolve("lexicons/nest.json"), record("test.alice.nest", refTo("com.atproto.repo.strongRef")));
            Outcome.of("lexicons", "export", app, "--out", exported).succeeded();
            assertThat(publish("alice", exported).succeeded())
                    .contains(
                            "published  test.alice.app.getLatestNests",
                            "skipped    test.birds.sighting",
                            "skipped    com.atproto.repo.strongRef");
            assertThat(publish("alice", exported, "test.birds.sighting").succeeded())
                    .contains("published  test.birds.sighting", "now names " + publisher)
                    .doesNotContain("test.alice");
        }
    }
}
