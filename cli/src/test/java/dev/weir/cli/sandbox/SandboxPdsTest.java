package dev.weir.cli.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.NodeProject;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.Tools;
import dev.weir.cli.signin.Visitor;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sandbox on the cases that it shares with Bluesky's PDS, and under Bluesky's own clients. */
class SandboxPdsTest extends PdsCases {
    private Rig rig;

    @Override
    protected void start(Path folder) throws IOException {
        rig = new Rig(folder);
    }

    @AfterAll
    void stop() throws IOException {
        rig.close();
    }

    @Override
    protected URI server() {
        return rig.url();
    }

    @Override
    protected String service() {
        return Rig.APP_VIEW + "#appview";
    }

    @Override
    protected String consent(String page) {
        Visitor visitor = new Visitor(server());
        return Visitor.location(visitor.press(visitor.get(page), "approve", "account", did.value()));
    }

    /** It is given the sandbox's other name, so the PDS and its authorization server are two origins. */
    @Test
    void blueskysClientSignsInRefreshesWritesAndRevokes(@TempDir(factory = NodeProject.Folders.class) Path folder)
            throws IOException {
        String node = Tools.findNode(22);
        Path script = Files.copy(NodeProject.SOURCES.resolve("sign-in.js"), folder.resolve("sign-in.js"));
        NodeProject.in(folder).run(node, script, "http://localhost:" + server().getPort(), "alice.test");
        assertThat(rig.network.records(rig.alice).keySet())
                .map(Object::toString)
                .containsExactly(NOTE + "/first", NOTE + "/refreshed");
    }

    @Test
    void blueskysConsumerVerifiesEveryKindOfWrite(@TempDir Path folder) throws IOException {
        Path lab = ReferenceData.path("firehose-lab/lab");
        try (Rig own = new Rig(folder)) {
            TestApp app = own.app("atproto repo:*");
            Visitor visitor = new Visitor(own.url());
            app.redeem(Visitor.location(visitor.press(
                            visitor.press(visitor.get(app.begin("prompt", "create")), "create", "handle", "newcomer"),
                            "approve")))
                    .ok();
            Map<String, Object> write =
                    Map.of("repo", "newcomer.test", "collection", NOTE, "rkey", "a", "record", Map.of());
            app.call("com.atproto.repo.createRecord", write).ok();
            app.call("com.atproto.repo.putRecord", TestApp.with(write, "record", Map.of("n", 1)))
                    .ok();
            List<Object> steps = Stream.of("create b", "update b", "create c", "delete c", "update a")
                    .<Object>map(step -> Map.of(
                            "$type",
                            "com.atproto.repo.applyWrites#" + step.split(" ")[0],
                            "collection",
                            NOTE,
                            "rkey",
                            step.split(" ")[1],
                            "value",
                            Map.of("step", step)))
                    .toList();
            app.call("com.atproto.repo.applyWrites", Map.of("repo", "newcomer.test", "writes", steps))
                    .ok();
            app.call("com.atproto.repo.deleteRecord", write).ok();

            try (Program baseline = Program.start(folder, lab, "baseline", "--relay", own.url(), "--no-filter")) {
                assertThat(baseline.awaitExit()).as(baseline.output()).isZero();
                assertThat(baseline.output()).contains("\"recordEvents\":5,\"errors\":0");
            }
        }
    }
}
