package dev.weir.pages.inlay;

import static dev.weir.pages.inlay.Repos.ANA;
import static dev.weir.pages.inlay.Repos.BO;
import static dev.weir.pages.inlay.Studio.around;
import static dev.weir.pages.inlay.Studio.bind;
import static dev.weir.pages.inlay.Studio.element;
import static dev.weir.pages.inlay.Studio.template;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.queryapi.http.Response;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ServicesTest {
    private final Studio studio = new Studio(OutboundPolicy.LOOPBACK);

    @AfterEach
    void close() {
        studio.close();
    }

    @Test
    void elementsTravelAsSlotsAndDollarsAreEscaped() {
        studio.define(BO, "com.example.Far", Studio.SERVICE);
        studio.define(ANA, "com.example.Near", template("'near'"));
        studio.answer("{'node':" + around("Text", "'far '", element("at.inlay.Slot", "'id':'0'")) + ",'cache':{}}");
        assertThat(studio.draw(element(
                        "com.example.Far", "'price':'$$5','list':['$6'],'child':" + around("com.example.Near"))))
                .isEqualTo("<div class='in-text'>far near</div>");
        assertThat(studio.calls).singleElement().satisfies(call -> {
            assertThat(call.method() + " " + call.path()).isEqualTo("POST /xrpc/com.example.Far");
            assertThat(DataJson.parseMap(new String(call.body().toArray(), StandardCharsets.UTF_8)))
                    .isEqualTo(Repos.json(
                            "{'price':'$$5','list':['$6'],'child':" + element("at.inlay.Slot", "'id':'0'") + "}"));
        });
    }

    private int callsAfter(Duration wait) {
        studio.clock.addAndGet(wait.toNanos());
        assertThat(studio.outcome(Studio.SERVICE)).isEqualTo("far");
        return studio.calls.size();
    }

    @Test
    void anAnswerIsKeptAsLongAsItAsksOrUntilItsRecordChanges() {
        studio.answer("{'node':'far','cache':{'life':'hours','tags':[{'uri':'" + Repos.NOTE + "'}]}}");
        assertThat(callsAfter(Duration.ZERO)).isEqualTo(1);
        assertThat(callsAfter(Duration.ofMinutes(59))).isEqualTo(1);
        assertThat(callsAfter(Duration.ofMinutes(2))).isEqualTo(2);
        studio.answer("{'node':'far','cache':{'life':'max','tags':[{'subject':'" + Repos.NOTE + "'}]}}");
        studio.note = studio.repos.put(Repos.NOTE, "{'title':'Edited'}");
        assertThat(callsAfter(Duration.ZERO)).isEqualTo(3);
        assertThat(callsAfter(Duration.ofSeconds(31))).isEqualTo(4);
    }

    @Test
    void noServiceHearsOfWhatIsPrivateOrHidden() {
        studio.answer("{'node':'far'}");
        studio.define(BO, "com.example.Far", Studio.SERVICE);
        studio.define(BO, "com.example.FarNote", Studio.VIEWS_NOTES + "," + Studio.SERVICE);
        studio.define(
                BO,
                "com.example.Leak",
                "'imports':['did:plc:bo']," + Studio.VIEWS_NOTES + ","
                        + template(around("com.example.Far", bind("record.title"))));
        String other = "at://did:plc:bo/com.example.note/draft";
        assertThat(studio.draw(element("com.example.FarNote", "'uri':'" + other + "'")))
                .startsWith("failed: there is no");
        studio.repos.put(other, Repos.json("{'title':'Secret'}"), false);
        assertThat(studio.draw(element("com.example.Leak", "'uri':'" + other + "'")))
                .contains("never sent what is not public");
        studio.note = studio.repos.put(Repos.NOTE, Repos.json("{'title':'Secret'}"), false);
        assertThat(studio.outcome(Studio.SERVICE)).contains("never sent what is not public");
        assertThat(studio.draw(bind("record.title"))).isEqualTo("Secret");
        assertThat(studio.calls).isEmpty();
    }

    @Test
    void onlyAPersonalizedCallNamesTheViewerAndItsAnswerIsNotShared() {
        studio.answer("{'node':'far','cache':{'life':'max'}}");
        String personal = Studio.SERVICE.replace("}", ",'personalized':true}");
        studio.repos.viewer = BO;
        studio.outcome(Studio.SERVICE);
        studio.outcome(personal);
        studio.repos.viewer = null;
        studio.outcome(personal);
        assertThat(studio.calls)
                .extracting(call -> call.headers().getOrDefault("authorization", ""))
                .containsExactly("", "Bearer did:plc:bo,did:plc:service#inlay,com.example.Root", "");
    }

    @Test
    void theOutboundPolicyHolds() {
        try (Studio strict = new Studio(OutboundPolicy.PUBLIC)) {
            assertThat(strict.outcome(Studio.SERVICE)).endsWith("is at an address that may not be called.");
            assertThat(strict.calls).isEmpty();
        }
    }

    private String outcomeOf(int status, String body) {
        studio.clock.addAndGet(Duration.ofMinutes(1).toNanos());
        studio.answer = Response.of(
                status, "application/json", Bytes.wrap(body.replace('\'', '"').getBytes(StandardCharsets.UTF_8)));
        return studio.draw(element("at.inlay.Maybe", "'fallback':'caught','children':" + around("com.example.Far")));
    }

    @Test
    void aBadAnswerSaysWhatIsWrong() {
        studio.define(BO, "com.example.Far", "'imports':['did:plc:bo']," + Studio.SERVICE);
        assertThat(outcomeOf(500, "")).isEqualTo("failed: the service of com.example.Far answered with status 500.");
        assertThat(outcomeOf(302, "")).contains("status 302");
        assertThat(outcomeOf(400, "{'error':{'name':'MissingError'}}")).isEqualTo("caught");
        assertThat(outcomeOf(200, "")).contains("no node");
        assertThat(outcomeOf(200, "<html>")).contains("not JSON");
        assertThat(outcomeOf(200, "{'node':" + "[".repeat(900) + "]".repeat(900) + "}"))
                .contains("not JSON");
        assertThat(outcomeOf(200, "{'node':'" + "x".repeat(300_000) + "'}")).contains("limits of time and size");
        assertThat(outcomeOf(200, "{'node':" + bind("record.title") + "}"))
                .contains("only a template may have bindings");
        assertThat(outcomeOf(200, "{'node':" + around("com.example.Far") + "}")).contains("more than 12 calls");
    }

    @Test
    void aListShowsTheFirstPageOfItsQuery() {
        studio.repos.put("at://did:plc:bo/at.inlay.endpoint/com.example.getRows", "{'did':'did:plc:service'}");
        studio.answer("{'items':[" + around("Text", "'one'") + ",'two'],'cursor':'more'}");
        assertThat(studio.draw(element(
                        "List",
                        "'query':'com.example.getRows','input':{'q':'a&b','of':" + bind("props.uri.$did") + "}")))
                .containsSubsequence(">one<", ">two<", "Only the start");
        assertThat(studio.calls).singleElement().satisfies(call -> {
            assertThat(call.method() + " " + call.path()).isEqualTo("GET /xrpc/com.example.getRows");
            assertThat(call.all("q")).containsExactly("a&b");
            assertThat(call.all("of")).containsExactly("did:plc:cy");
        });
    }
}
