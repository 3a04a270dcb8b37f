package dev.weir.cli.generate;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.NodeProject;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Scenario;
import dev.weir.lexicons.app.AppFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where the exported lexicons promise less, and which valid records Bluesky's client refuses all the same. */
class OddAnswersTest extends Scenario {
    private static final String SHELF = "com.example.shelf.";

    /** The least lenient setting of the client that takes a record. */
    private enum Takes {
        STRICT,
        LENIENT,
        UNVALIDATED,
        NONE;

        static Takes of(Judge.Verdict verdict) {
            int first = List.of(verdict.strict(), verdict.lenient(), verdict.unvalidated(), Judge.OK)
                    .indexOf(Judge.OK);
            return values()[first];
        }
    }

    @TempDir(factory = NodeProject.Folders.class)
    Path folder;

    private final List<Judge.Call> calls = new ArrayList<>();
    private final Map<String, Takes> expected = new LinkedHashMap<>();

    private void write(String view, String batch, String fields, Takes takes) {
        RecordUri uri = net.create(ana, SHELF + view, Json.record("{%s}", fields));
        calls.add(new Judge.Call(SHELF + batch, Map.of("uris", List.of(uri.toString())), null));
        expected.put(fields, takes);
    }

    private void book(String field, Takes takes) {
        write("book", "getBookBatch", "'title':'t'," + field, takes);
    }

    private static String blob(Object cid, String mimeType, String more) {
        return "'cover':{'$type':'blob','ref':{'$link':'%s'},'mimeType':'%s','size':1%s}"
                .formatted(cid, mimeType, more);
    }

    /** The manual lists those that the strict client refuses. */
    @Test
    void whatBlueskysClientMakesOfOddRecords() throws IOException {
        NodeProject node = NodeProject.in(folder);
        write("loose", "getLooseBatch", "", Takes.STRICT);
        write("long", "getLongBatch", "'title':'" + "x".repeat(51) + "'", Takes.STRICT);
        write("flawed", "getFlawedBatch", "'title':'t','extra':5", Takes.STRICT);
        book(blob(SOME_CID, "image/png", ""), Takes.STRICT);
        book("'extra':{'$type':'not.known.here','b':{'$bytes':'AA'},'n':null,'s':'\\u0000'}", Takes.STRICT);
        book("'createdAt':'9999-01-01T00:00:00.123456789012+09:00'", Takes.STRICT);
        book("'createdAt':'0000-01-01T00:00:00Z'", Takes.STRICT);
        book("'createdAt':'2020-01-01T00:00:00." + "1".repeat(60) + "Z'", Takes.UNVALIDATED);
        book("'site':'javascript:alert(1)'", Takes.STRICT);
        book("'site':'web+x.y-z:a'", Takes.STRICT);
        book("'site':'file:///a'", Takes.UNVALIDATED);
        book("'about':'at://Ana.Test'", Takes.STRICT);
        book("'language':'i-klingon'", Takes.STRICT);
        book("'hash':'notReallyACid'", Takes.UNVALIDATED);
        book("'cover':{'cid':'%s','mimeType':'image/png'}".formatted(SOME_CID), Takes.LENIENT);
        book(blob(SOME_CID, "Image/PNG", ""), Takes.LENIENT);
        book(blob(Cid.ofBlock(Bytes.wrap(new byte[1])), "image/png", ""), Takes.LENIENT);
        book(blob(SOME_CID, "image/png", ",'alt':'a'"), Takes.UNVALIDATED);
        book("'extra':9007199254740993", Takes.LENIENT);
        book("'pages':9007199254740993", Takes.UNVALIDATED);
        book("'parts':[{'$type':'some.other.type','name':'n','text':'t'}]", Takes.UNVALIDATED);
        book("'__proto__':1", Takes.NONE);
        start(AppFiles.read(DemoClientsTest.SHELF));
        sync();
        assertThat(client.records()).hasSameSizeAs(calls);

        List<Judge.Verdict> verdicts =
                Judge.of(node, List.of(DemoClientsTest.SHELF)).judge(client.api(), calls);
        Map<String, Takes> found = new LinkedHashMap<>();
        for (String fields : expected.keySet()) {
            Judge.Verdict verdict = verdicts.get(found.size());
            assertThat(verdict.openapi()).as(fields).isEqualTo(Judge.OK);
            found.put(fields, Takes.of(verdict));
        }
        assertThat(found.entrySet()).containsExactlyInAnyOrderElementsOf(expected.entrySet());
    }

    @Test
    void theOpenApiDocumentFollowsAChangeOfAnApp() throws IOException {
        start(AppFiles.read(DemoClientsTest.SHELF));
        String before = Client.ok(Client.get(client.api() + "/openapi.json"));
        Path changed = folder.resolve("shelf");
        for (Map.Entry<String, String> file :
                AppFiles.read(DemoClientsTest.SHELF).files().entrySet()) {
            Files.createDirectories(changed.resolve(file.getKey()).getParent());
            Files.writeString(changed.resolve(file.getKey()), file.getValue().replace("sumPages", "addPages"));
        }
        weir("apply", changed).succeeded();
        String after = Client.ok(Client.get(client.api() + "/openapi.json"));
        assertThat(before).contains("sumPages");
        assertThat(after).contains("addPages").doesNotContain("sumPages");
        assertThat(Json.parse(after).at("/info/version"))
                .isNotEqualTo(Json.parse(before).at("/info/version"));
    }

    @Test
    void aRecordIsUnknownOnlyWhereItsLexiconMayNotHoldAndThePermissionSetKeepsToItsGroup() throws IOException {
        assertThat(Outcome.of("lexicons", "export", DemoClientsTest.SHELF, "--out", folder)
                        .succeeded())
                .contains("Left out", "repo:org.example.review")
                .doesNotContain("repo:com.example");
        JsonNode defs = exported("defs").get("defs");
        assertThat(defs.propertyStream()
                        .filter(view -> view.getValue()
                                .at("/properties/record/type")
                                .asText()
                                .equals("unknown"))
                        .map(Map.Entry::getKey))
                .containsExactlyInAnyOrder("slimBook", "loose", "long", "flawed", "hidden");
        assertThat(defs.at("/book/properties/record/ref").asText()).isEqualTo(SHELF + "book");
        assertThat(defs.at("/book/properties/author/ref").asText()).isEqualTo(SHELF + "defs#author2");
        assertThat(defs.has("part")).isTrue();

        JsonNode permissions = exported("authFullAccess").at("/defs/main/permissions");
        assertThat(permissions.at("/0/inheritAud").booleanValue()).isTrue();
        assertThat(permissions.at("/0/lxm"))
                .extracting(JsonNode::asText)
                .contains(SHELF + "byPages", SHELF + "getBookBatch");
        assertThat(permissions.at("/1/collection"))
                .extracting(collection -> collection.asText().substring(SHELF.length()))
                .containsExactly("book", "flawed", "hidden", "long", "loose");
    }

    private JsonNode exported(String name) throws IOException {
        return Json.parse(Files.readString(folder.resolve("com/example/shelf/" + name + ".json")));
    }
}
