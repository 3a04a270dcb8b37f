package dev.weir.cli.stratos;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestStratos;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.stratos.Quirk;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.sandbox.stratos.Switches.Method;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Importing and verifying private repositories, with a service that gives content in no other way. */
class RepositoryTest {
    private static final PrivateKey STRANGE_KEY = TestNetwork.key("stranger");

    private static TestStratos stratos;
    private static StandIn service;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        stratos = new TestStratos();
        service = stratos.service;
        service.switches().offerOnly(Method.RESOLVE_ENROLLMENTS);
        stratos.start();
    }

    @AfterAll
    static void stop() {
        stratos.close();
    }

    private Path file(Bytes content) throws IOException {
        return Files.write(Files.createTempFile(folder, "repo", ".car"), content.toArray());
    }

    private static Outcome weir(Object... words) {
        stratos.awaitStubs();
        return Outcome.of(Stream.concat(
                        Stream.of(words), Stream.of("--admin", stratos.client().admin()))
                .toArray());
    }

    private static Outcome verify(Object... words) {
        return Outcome.of(Stream.of(
                        Stream.of("verify"),
                        Stream.of(words),
                        Stream.of("--plc", stratos.net.url(), "--outbound", "loopback"))
                .flatMap(part -> part)
                .toArray());
    }

    private static Bytes replace(Bytes file, String old, String forged) {
        return Bytes.wrap(new String(file.toArray(), StandardCharsets.ISO_8859_1)
                .replace(old, forged)
                .getBytes(StandardCharsets.ISO_8859_1));
    }

    @Test
    void anExportOpensItsStubsAndKeepsWhatHasNoneUntilOneComes() throws IOException {
        Did ada = stratos.member("ada", "plants");
        RecordUri usual = service.post(ada, "ferns", "plants");
        RecordUri batched = service.create(ada, StandIn.POST, service.draft("moss", "plants"), Quirk.BATCHED);
        RecordUri bare = service.create(ada, StandIn.POST, service.draft("ivy", "plants"), Quirk.NO_STUB);
        MapValue large = service.draft("large", "plants").toBuilder()
                .put("noise", Bytes.wrap(new byte[900_000]))
                .build();
        RecordUri spilled = service.create(ada, StandIn.POST, large);
        stratos.await(ada, usual, "locked");
        Path export = file(service.export(ada));

        assertThat(weir("import", export).succeeded())
                .contains("the member's key " + service.keyOf(ada).publicKey(), "stored: 3", "having no stub: 1");
        assertThat(Stream.of(usual, batched, spilled).map(post -> stratos.read(ada, post)))
                .containsExactly("ferns", "moss", "large");
        assertThat(stratos.read(null, usual)).isEqualTo("locked");
        assertThat(stratos.call(ada, "getPost", "uri", bare).statusCode()).isNotEqualTo(200);
        assertThat(weir("why", bare).succeeded())
                .contains(": no stub", "is kept here, but is not served")
                .doesNotContain("ivy");
        assertThat(stratos.weir.sql("SELECT id FROM jobs"))
                .as("a job would hold the file in the clear")
                .isEmpty();

        MapValue stub = service.stub(bare, service.cidOf(bare), "2025-01-01T00:00:00Z");
        stratos.net.network.commit(ada, List.of(Write.put(bare.path(), stub)), Instant.now());
        stratos.await(ada, bare, "ivy");
        assertThat(weir("import", export).succeeded()).contains("stored: 4");
    }

    @Test
    void theServicesOwnKeyNeedsNoEnrolmentAndRecordsMayComeWrapped() throws IOException {
        Did bo = stratos.signUp("bo");
        RecordUri post = service.post(bo, "sedge", "plants");
        StandIn.Held held = service.records().get(service.records().size() - 1);
        Mst tree = Mst.empty().put(post.path().treeKey(), held.cid());
        Bytes commit = Commit.sign(bo, Tid.at(Instant.now()), tree.root(), service.key())
                .encode();
        Map<Cid, Bytes> blocks = new HashMap<>(tree.nodes());
        blocks.put(Cid.ofBlock(commit), commit);
        blocks.put(held.cid(), DagCbor.encode(DagCbor.encode(held.record())));

        JsonNode result = Json.parse(weir("import", file(Car.encode(Cid.ofBlock(commit), blocks)), "--json")
                .succeeded());

        assertThat(result.get("signedBy").asText()).isEqualTo("service");
        assertThat(result.get("summary").asText())
                .contains("the service's key " + service.key().publicKey());
        assertThat(stratos.read(bo, post)).isEqualTo("sedge");
    }

    @Test
    void aFileThatIsForgedChangedOrPartialIsRefusedAndLeavesNothing() throws IOException {
        Did cy = stratos.member("cy", "plants");
        RecordUri post = service.post(cy, "clover", "plants");
        service.post(cy, "thyme", "plants");
        Did eve = stratos.signUp("eve");
        RecordUri forged = service.post(eve, "nettle", "plants");
        stratos.net.network.commit(
                eve,
                List.of(Write.put(service.enrolmentPath(), service.enrolment(eve, STRANGE_KEY, "plants"))),
                Instant.now());
        Bytes export = service.export(cy);

        assertThat(weir(
                                "import",
                                file(service.export(cy, STRANGE_KEY)),
                                file(service.export(eve)),
                                file(replace(export, "clover", "sorrel")),
                                file(export.slice(0, export.length() - 9)),
                                file(service.proof(post)))
                        .failed())
                .contains(
                        "nor by the one that it has attested",
                        "has not attested the account's enrolment",
                        "does not hash",
                        "cut short",
                        "incomplete",
                        "5 of 5 files");
        assertThat(stratos.weir.sql("SELECT uri FROM private_records"))
                .doesNotContain(post.toString(), forged.toString());
        assertThat(stratos.weir.sql("SELECT id FROM jobs")).isEmpty();
    }

    @Test
    void verifyProvesARecordBehindItsStubAndSaysWhoseKeySigned() throws IOException {
        Did di = stratos.member("di", "plants");
        RecordUri post = service.post(di, "lichen", "plants");
        RecordUri bare = service.create(di, StandIn.POST, service.draft("heather", "plants"), Quirk.NO_STUB);
        Did named = service.did();

        assertThat(verify(post).succeeded()).contains("name its service with --stratos");
        assertThat(verify(post, "--stratos", named).succeeded())
                .contains("in a private commit", "the member's key", "The stub names that CID")
                .doesNotContain("lichen");
        assertThat(verify(bare, "--stratos", named).succeeded()).contains("in a private commit", "It has no stub");
        assertThat(verify(post + "x", "--stratos", named).succeeded()).contains("Verified absent");
        JsonNode byService = Json.parse(
                verify(post, "--stratos", named, "--proof", file(service.export(di, service.key())), "--json")
                        .succeeded());
        assertThat(byService.at("/private/signedBy").asText()).isEqualTo("service");
        assertThat(byService.at("/private/cid").asText())
                .isEqualTo(service.cidOf(post).toString());

        assertThat(verify(post, "--stratos", named, "--proof", file(service.export(di, STRANGE_KEY)))
                        .failed())
                .contains("not signed by");
        assertThat(verify(post, "--stratos", named, "--proof", file(service.proof(bare)))
                        .failed())
                .contains("incomplete");
        assertThat(verify(post, "--stratos", named, "--proof", file(replace(service.proof(post), "lichen", "fungus")))
                        .failed())
                .contains("does not hash");
        assertThat(verify(post, "--proof", file(service.proof(post))).failed()).contains("--stratos");
    }
}
