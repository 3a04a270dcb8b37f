package dev.weir.lexicons.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.Stub;
import dev.weir.lexicons.keys.StubKey;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.tables.Table;
import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a table of stubs takes, and what an app may ask of it. */
class StubTablesTest {
    private static final AppFiles STRATOS = Bundled.apps().get("stratos");
    private static final RecordUri URI = RecordUri.parse("at://did:web:ana.test/fm.plyr.track/3jzfcijpj2z2a");
    private static final String CID = Cid.ofBlock(Bytes.wrap(new byte[1])).toString();
    private static final String START = """
            namespace: test.app
            tables:
              posts: {collection: zone.stratos.feed.post, stubs: {links: [reply.root]}}
              tracks: {collection: fm.plyr.track, stubs: true}
              plain: fm.plyr.track
            """;

    private static AppPlan compile(String views, String queries) {
        Map<String, String> files = new HashMap<>(Bundled.apps().get("music").files());
        files.putAll(STRATOS.files());
        files.put(
                AppFiles.APP_FILE,
                START
                        + "views: {post: {of: posts}, track: {of: tracks}, plain: {of: plain}, %s}\nqueries: {%s}"
                                .formatted(views, queries));
        return AppCompiler.compile(new AppFiles("app", files));
    }

    private static MapValue stub(Object subject, String createdAt) {
        return DataJson.parseMap("""
                {"$type": "fm.plyr.track", "createdAt": "%s", "source": {"vary": "authenticated",
                 "subject": {"uri": "%s", "cid": "%s"}, "service": "did:web:s.test#atproto_pns"}}""".formatted(createdAt, subject, CID));
    }

    @Test
    void theBundledAppHasNoWarnings() {
        assertThat(AppCompiler.compile(STRATOS).warnings()).isEmpty();
    }

    @Test
    void aStubOfAnyCollectionLacksWhatItsLexiconRequiresAndMayHaveATidForATime() {
        AppPlan plan = compile("", "");
        Table table = plan.view("track").table();
        Instant written = Instant.parse("2026-01-02T03:04:05Z");
        MapValue stub = stub(URI, Tid.at(written).value());

        assertThat(table.check(plan.lexicons(), URI.rkey(), stub)).isNull();
        Facts facts = table.factsOf(URI, stub, Long.MAX_VALUE);
        assertThat(Datetimes.ofMicros(facts.timeMicros())).isEqualTo(written);
        assertThat(StubKey.SERVICE.all(facts)).containsExactly(new Value.Text("did:web:s.test"));

        assertThat(plan.view("plain").table().check(plan.lexicons(), URI.rkey(), stub))
                .isNotNull();
        assertThat(table.check(plan.lexicons(), URI.rkey(), stub(URI, "yesterday")))
                .isNotNull();
        assertThat(table.check(
                        plan.lexicons(),
                        URI.rkey(),
                        stub.toBuilder().put("title", 1).build()))
                .isNotNull();
        assertThat(table.checkContent(plan.lexicons(), URI.rkey(), Stub.remainderOf(stub)))
                .isNotNull();
    }

    @Test
    void aStubForAnotherRecordNamesNoServiceToAsk() {
        MapValue stub = stub(URI.toString().replace("ana", "bo"), "2026-01-01T00:00:00Z");
        assertThat(StubKey.SERVICE.all(new Facts(URI, stub, 0))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            v: {of: posts, fields: {n: {count: post, where: {reply.root: $this}}}} | | only a query can test it
            v: {of: posts, where: {_boundary: plants}} | | can use only the record itself
            v: {of: posts, fields: {access: {count: post}}} | | already returns access
            v: {of: posts, fields: {ok: {check: signature}}} | | the only check is attestation
            | q: {list: post, where: {_reader: $actor}} | can only be $viewer
            | q: {list: post, where: {_boundary: {gt: a}}} | keyed hash
            | q: {list: post, where: {reply.root: {exists: true}}} | keyed hash
            | q: {list: post, order: reply.root} | is private
            | q: {group: post, by: _boundary} | is private
            | q: {list: plain, where: {_reader: $viewer}} | only a view of a table with stubs
            """)
    void whatWouldNeedPrivateContentInTheOpenIsRefused(String views, String queries, String message) {
        assertThatThrownBy(() -> compile(Objects.toString(views, ""), Objects.toString(queries, "")))
                .isInstanceOf(AppException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aConditionOnWhatNoStubHasGetsAWarning() {
        assertThat(compile("", "q: {list: post, where: {text: {match: $q}}}").warnings())
                .singleElement()
                .asString()
                .contains("no stub has text");
        assertThat(compile("", "q: {list: post, where: {createdAt: {gt: $since}}}")
                        .warnings())
                .isEmpty();
    }
}
