package dev.weir.cli.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.ingest.Backfill;
import dev.weir.ingest.IngestSettings;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Bluesky's own PDS and PLC directory on loopback, from the reference data. A test that starts one skips without that. */
public final class RealPds implements AutoCloseable {
    private final Path folder;
    private final Path description;
    private final Program program;
    private final JsonNode facts;

    public RealPds(Path folder) throws IOException {
        this.folder = folder;
        description = folder.resolve("testnet.json");
        program = Program.start(
                folder, ReferenceData.path("testnet/testnet"), "up", "--port-base", 0, "--out", description);
        program.awaitMatch("(pdsUrl)");
        Client.eventually().until(() -> Files.exists(description));
        facts = Json.parse(Files.readString(description));
    }

    /** Runs a verb of the testnet, such as {@code seed}, and returns what it prints. */
    public JsonNode run(Object... words) throws IOException {
        Program verb = Program.start(
                folder,
                Stream.of(
                                Stream.of(ReferenceData.path("testnet/testnet")),
                                Stream.of(words),
                                Stream.of("--net", description))
                        .flatMap(part -> part)
                        .toArray());
        assertThat(verb.awaitExit()).as(verb.output()).isZero();
        return Json.parse(verb.output());
    }

    /** Its addresses and accounts. */
    public JsonNode facts() {
        return facts;
    }

    public URI url() {
        return URI.create(facts.get("pdsUrl").asText());
    }

    public Did did(String account) {
        return new Did(facts.at("/accounts/" + account + "/did").asText());
    }

    public String password(String account) {
        return facts.at("/accounts/" + account + "/password").asText();
    }

    /** The access token of a session by password. */
    public String signIn(String account) {
        return post(
                        "com.atproto.server.createSession",
                        null,
                        Map.of("identifier", did(account).value(), "password", password(account)))
                .get("accessJwt")
                .asText();
    }

    /** Calls a procedure, which must succeed. The token may be null. */
    public JsonNode post(String method, String token, Object body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(Urls.xrpc(url(), method))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(
                        Json.MAPPER.valueToTree(body).toString()));
        return Json.parse(
                Client.ok(Client.send(token == null ? request : request.header("Authorization", "Bearer " + token))));
    }

    /** For a Weir that takes the PDS as its relay. */
    public NetworkSettings settings(Backfill backfill) {
        return new NetworkSettings(
                IngestSettings.of(url(), OptionalLong.empty(), backfill),
                URI.create(facts.get("plcUrl").asText()),
                url(),
                URI.create(facts.get("dohUrl").asText()),
                OutboundPolicy.LOOPBACK,
                DownloadLimits.DEFAULT);
    }

    @Override
    public void close() {
        program.close();
    }
}
