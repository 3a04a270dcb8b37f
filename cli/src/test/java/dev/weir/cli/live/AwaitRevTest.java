package dev.weir.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.settings.Roles;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** A query can wait for a commit, and says how new its snapshot was. The API has a process of its own here. */
class AwaitRevTest extends Scenario {
    private static final String PENDING = "Weir-Pending-Rev";
    private static final String REPO_REV = "Atproto-Repo-Rev";

    private Tid rev(Did did) {
        return net.network.accounts().stream()
                .filter(account -> account.did().equals(did))
                .findFirst()
                .orElseThrow()
                .rev();
    }

    private static List<String> titlesIn(HttpResponse<String> answer) {
        return Json.each(Json.parse(Client.ok(answer)), "/record/title");
    }

    @Test
    void aQueryWaitsForItsRevAndSaysWhenItGaveUp() {
        addTrack(ana, "First");
        sync();
        try (TestWeir other = weir.only(new Roles(Set.of(Roles.Role.API), null))) {
            Client api = other.start(TestWeir.settingsFor(net.url()));
            for (int i = 0; i < 6; i++) {
                addTrack(ana, "Track " + i);
                Object[] parameters = {"awaitRev", rev(ana), "awaitRepo", i % 2 == 0 ? ana : " @Ana.test"};
                HttpResponse<String> answer = Client.eventually()
                        .until( // a busy machine may use up the patience
                                () -> api.call("getLatestTracks", parameters),
                                response ->
                                        response.headers().firstValue(PENDING).isEmpty());
                assertThat(titlesIn(answer)).contains("Track " + i);
                assertThat(answer.headers().firstValue(REPO_REV)).isEmpty();
            }
            assertThat(api.metric("weir_api_rev_waits_total{outcome=\"indexed\"}"))
                    .isPositive();

            Tid heard = rev(ana);
            HttpResponse<String> own = api.callAs(ana, "ana", "getLatestTracks", "awaitRev", heard);
            assertThat(own.headers().firstValue(REPO_REV)).contains(heard.value());
            assertThat(own.headers().firstValue(PENDING)).isEmpty();

            RecordUri lost = unheardTrack(ana, "Lost");
            HttpResponse<String> late = api.callAs(ana, "ana", "getTrack", "uri", lost, "awaitRev", rev(ana));
            assertThat(late.body()).contains("NotFound");
            assertThat(late.headers().firstValue(PENDING)).contains(rev(ana).value());
            assertThat(late.headers().firstValue("Retry-After")).contains("1");
            assertThat(late.headers().firstValue(REPO_REV)).contains(heard.value());

            assertThat(api.call("countTracks", "awaitRev", heard, "awaitRepo", "nobody.test")
                            .headers()
                            .firstValue(PENDING))
                    .contains(heard.value());
            assertThat(api.call("countTracks", "awaitRev", heard).body())
                    .contains("The parameter awaitRepo must name the account of awaitRev, since nobody is signed in");
            assertThat(api.call("countTracks", "awaitRev", "soon", "awaitRepo", ana)
                            .body())
                    .contains("The parameter awaitRev is not valid");
        }
    }
}
