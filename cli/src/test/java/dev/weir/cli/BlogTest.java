package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The blog app from the firehose on, and the table options and environments that only a whole instance shows. */
class BlogTest extends Scenario {
    private static final String BLOG = "dev.weir.blog.";

    private RecordUri post(Did author, RecordUri publication, String path) {
        return net.create(
                author,
                "site.standard.document",
                Json.record(
                        "{'site':'%s','path':'%s','title':'%s','publishedAt':'%s'}",
                        publication, path, path, SOME_TIME));
    }

    private String titleAt(String url) {
        JsonNode answer =
                Json.parse(client.call(BLOG + "getPostByUrl", "url", url).body());
        return answer.at("/record/title").asText(answer.path("error").asText());
    }

    @Test
    void b11APostThatClaimsAnotherAccountsPublicationIsNoPartOfIt() {
        RecordUri publication = net.create(
                ana, "site.standard.publication", Json.record("{'name':'Notes','url':'https://Ana.example/blog/'}"));
        RecordUri own = post(ana, publication, "/café");
        RecordUri claim = post(bo, publication, "/claim");
        RecordUri draft = net.create(ana, "com.whtwnd.blog.entry", Json.record("{'content':'soon','isDraft':true}"));
        RecordUri entry =
                net.create(ana, "com.whtwnd.blog.entry", Json.record("{'content':'here','visibility':'url'}"));
        start(Bundled.apps().get("blog"));
        sync();

        assertThat(Json.each(client.query(BLOG + "getPublicationPosts", "uri", publication), "/uri"))
                .containsExactly(own.toString());
        assertThat(client.query(BLOG + "getPublication", "uri", publication)
                        .get("postCount")
                        .intValue())
                .isOne();
        assertThat(client.query(BLOG + "getPost", "uri", claim).has("publication"))
                .isFalse();
        assertThat(titleAt("https://ana.example/blog/claim")).isEqualTo("NotFound");
        assertThat(List.of(
                        "https://ana.example/blog/café",
                        " HTTP://ANA.example/blog//caf%C3%A9/?utm=x#top",
                        "ana.example/blog/café"))
                .map(this::titleAt)
                .containsOnly("/café");

        net.put(publication, Json.record("{'name':'Notes','url':'https://moved.example'}"));
        sync();
        assertThat(titleAt("https://moved.example/café")).isEqualTo("/café");
        assertThat(titleAt("https://ana.example/blog/café")).isEqualTo("NotFound");

        assertThat(client.items(BLOG + "getAuthorEntries", "actor", " @Ana.Test"))
                .isEmpty();
        assertThat(client.query(BLOG + "getEntryByUrl", "url", "https://whtwnd.com/ana.test/" + entry.rkey())
                        .get("uri")
                        .asText())
                .isEqualTo(entry.toString());
        assertThat(client.call(BLOG + "getEntry", "actor", ana, "rkey", draft.rkey())
                        .body())
                .contains("NotFound");
        assertThat(weir("why", draft).succeeded()).contains("only its author is shown it");
        HttpResponse<String> inbox = client.call(BLOG + "getInbox", "viewer", ana);
        assertThat(inbox.statusCode()).isEqualTo(401);
        assertThat(inbox.headers().firstValue("WWW-Authenticate")).isPresent();
    }

    @Test
    void oneFolderServesTwoEnvironmentsWithoutMixingThemAndKeepsOnlyWhatItWants(@TempDir Path root) throws IOException {
        Path folder = root.resolve("my songs");
        for (Map.Entry<String, String> file : TestWeir.music().files().entrySet()) {
            Files.createDirectories(folder.resolve(file.getKey()).getParent());
            Files.writeString(folder.resolve(file.getKey()), file.getValue());
        }
        Files.writeString(folder.resolve("app.yaml"), """
                \ufeff# Lieder für alle\r
                namespace: test.songs\r
                environments: {staging: {fm.plyr: fm.plyr.stg, namespace: test.songs.stg}}\r
                tables: {tracks: {collection: fm.plyr.track, keep: {title: {not: Störung}}}}\r
                views: {track: {of: tracks}}\r
                queries: {all: {list: track}}\r
                """);
        start(AppFiles.read(folder));
        weir("apply", folder, "--environment", "Staging").succeeded();
        addTrack(ana, "real 🔥");
        RecordUri unwanted = addTrack(ana, "Störung");
        net.create(ana, "fm.plyr.stg.track", track("test"));
        sync();

        assertThat(Json.each(client.query("test.songs.all"), "/record/title")).containsExactly("real 🔥");
        assertThat(client.call("test.songs.all").body()).contains("real 🔥");
        assertThat(Json.each(client.query("test.songs.stg.all"), "/record/title"))
                .containsExactly("test");
        Client.eventually()
                .untilAsserted(
                        () -> assertThat(weir("why", unwanted).succeeded()).contains("not wanted", "fails the keep"));
        assertThat(client.metric("weir_indexer_records_total{app=\"my_songs\",outcome=\"not_kept\"}"))
                .isOne();
    }
}
