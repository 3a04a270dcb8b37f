package dev.weir.lexicons.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.weir.lexicons.api.AppScopes;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.plan.AppPlan;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WritesTest {
    private static final AppFiles MUSIC = Bundled.apps().get("music");
    private static final String AUDIENCE = "did:web:weir.test#appview";
    private static final String START = """
            namespace: test.app
            tables: {likes: fm.plyr.like, My_Likes_: fm.plyr.like, my_likes: fm.plyr.like, names: app.bsky.actor.profile}
            views: {like: {of: likes}}
            """;

    private static AppFiles files(String yaml) {
        Map<String, String> files = new HashMap<>(MUSIC.files());
        files.put("app.yaml", yaml);
        return new AppFiles("app", files);
    }

    private static AppScopes scopes(AppFiles files) {
        return new AppScopes(AppCompiler.compile(files), AUDIENCE);
    }

    @Test
    void theMusicAppAsksForSingleScopesUnlessItIsToldToIncludeTheSet() {
        AppScopes plain = scopes(MUSIC);
        assertThat(plain.asked())
                .hasToString("atproto repo:fm.plyr.track repo:fm.plyr.like?action=create&action=delete"
                        + " repo:fm.plyr.comment repo:fm.plyr.list repo:fm.plyr.actor.profile blob:audio/*");
        assertThat(plain.plan().writes().uploads().maxSize("audio/mpeg")).hasValue(100L << 20);
        assertThat(plain.plan().writes().uploads().maxSize("image/png")).isEmpty();

        AppScopes including = scopes(AppCompiler.inEnvironment(MUSIC, "permission_set"));
        assertThat(including.asked()).hasToString("atproto include:fm.plyr.authFullApp blob:audio/*");
        assertThat(including.singles()).isEqualTo(plain.asked());
    }

    @Test
    void whatASetLeavesOutIsAskedForSinglyInEveryEnvironment() {
        AppFiles app = files(START + """
                include: fm.plyr.authFullApp
                writes: {likes: create, names: [update]}
                queries: {getMine: {list: like, where: {_author: $viewer}}, getAll: {list: like}}
                environments: {staging: {fm.plyr: fm.plyr.stg}, dev: {fm.plyr: fm.plyr.dev, include: []}}
                """);
        String rest = " repo:app.bsky.actor.profile?action=create&action=update blob:image/jpeg blob:image/png";
        String calls = " rpc:test.app.getMine?aud=did:web:weir.test%23appview";
        assertThat(scopes(app).asked()).hasToString("atproto include:fm.plyr.authFullApp" + rest + calls);
        assertThat(scopes(app).needed()).hasToString("atproto repo:fm.plyr.like?action=create" + rest);
        assertThat(scopes(AppCompiler.inEnvironment(app, "staging")).asked())
                .hasToString("atproto include:fm.plyr.stg.authFullApp" + rest + calls);
        assertThat(scopes(AppCompiler.inEnvironment(app, "dev")).asked())
                .hasToString("atproto repo:fm.plyr.dev.like?action=create" + rest + calls);
    }

    @Test
    void writesChangeNothingThatIsStoredAndEveryTableGivesValidNsids() {
        AppPlan plan = AppCompiler.compile(
                files(START + "include: fm.plyr.authFullApp\nwrites: {My_Likes_: all, names: delete}"));
        assertThat(plan.fingerprint())
                .isEqualTo(AppCompiler.compile(files(START)).fingerprint());
        assertThat(plan.writes().procedures())
                .containsExactly("my-likes.create", "my-likes.put", "my-likes.delete", "names.delete");
    }

    @Test
    void aTableOfStubsCannotBeWritten() {
        AppFiles stratos = Bundled.apps().get("stratos");
        Map<String, String> files = new HashMap<>(stratos.files());
        files.put(AppFiles.APP_FILE, stratos.appFile() + "writes: {posts: create}");

        assertThatExceptionOfType(AppException.class)
                .isThrownBy(() -> AppCompiler.compile(new AppFiles("stratos", files)))
                .satisfies(e -> assertThat(e.problems().toString()).contains("has stubs, so it cannot be written"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "writes: {like: create} | Did you mean likes?",
                "writes: {likes: [craete]} | Did you mean create?",
                "writes: [likes] | expected keys and values here: each table with what may be done to it",
                "writes: {My_Likes_: all, my_likes: all} | would both be written by test.app.my-likes.create",
                "include: fm.plyr.like | defines a permission set",
                "writes: {likes: all}~queries: {uploadBlob: {list: like}} | a query needs another name"
            })
    void aMistakeIsNamed(String lines, String message) {
        assertThatExceptionOfType(AppException.class)
                .isThrownBy(() -> AppCompiler.compile(files(START + lines.replace('~', '\n'))))
                .satisfies(e -> assertThat(e.problems().toString()).contains(message));
    }
}
