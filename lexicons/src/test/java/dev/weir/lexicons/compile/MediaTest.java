package dev.weir.lexicons.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.media.MediaOrigins;
import dev.weir.lexicons.plan.AppPlan;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MediaTest {
    private static AppPlan compile(String origins, String field, String queries) {
        Map<String, String> files = new HashMap<>(Bundled.apps().get("music").files());
        files.put(AppFiles.APP_FILE, """
                namespace: com.example.app
                mediaOrigins: [%s]
                tables: {tracks: fm.plyr.track}
                views: {track: {of: tracks, fields: {file: %s}}}
                queries: {%s}
                """.formatted(origins, field, queries));
        return AppCompiler.compile(new AppFiles("app", files));
    }

    private static final MediaOrigins CDN = compile(
                    "'HTTPS://CDN.example:443/', https://cdn.example", "{media: audioUrl}", "")
            .mediaOrigins();

    @Test
    void originsAreWrittenAsABrowserWould() {
        assertThat(CDN.origins()).containsExactly("https://cdn.example");
        assertThat(CDN.admit("https://CDN.example:443/é.mp3?a=1")).contains("https://CDN.example:443/%C3%A9.mp3?a=1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "javascript:alert(1)",
                "javascript://cdn.example/%0aalert(1)",
                "data:audio/wav,x",
                "//cdn.example/a",
                "/a",
                "",
                "http://cdn.example/a",
                "https://cdn.example:8443/a",
                "https://cdn.example.evil.example/a",
                "https://evilcdn.example/a",
                "https://cdn.example@evil.example/a",
                "https://evil.example\\@cdn.example/a",
                "https://user@cdn.example/a",
                "https://cdn.example/a\" onerror=\"x",
                "https://cdn.exa\tmple/a",
                "https:cdn.example/a"
            })
    void a14NothingElseIsAdmitted(String address) {
        assertThat(CDN.admit(address)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cdn.example | {media: audioBlob} | | is not an origin
            https://*.cdn.example | {media: audioBlob} | | is not an origin
            https://cdn.example/audio | {media: audioBlob} | | an origin has no path, so write https://cdn.example
            https://cdn.example | {media: duration} | | neither a blob nor a web address
            https://cdn.example | {media: audioBlub} | | audioBlob
            https://cdn.example | {media: []} | | names no path
            https://cdn.example | {media: features} | | is an array
            https://cdn.example | {media: [audioBlob, "features[].handle"]} | | must stand alone
            https://cdn.example | {media: audioBlob, where: {_author: $viewer}} | | $viewer
            https://cdn.example | {media: audioBlob, where: {file: {exists: true}}} | | only the record itself
            https://cdn.example | {media: audioBlob} | get: {list: track, order: file} | no condition or order can use it
            """)
    void slipsAreExplained(String origins, String field, String queries, String message) {
        assertThatThrownBy(() -> compile(origins, field, queries == null ? "" : queries))
                .isInstanceOf(AppException.class)
                .hasMessageContaining(message);
    }

    @Test
    void anAddressWithNoOriginsIsAWarningAndMediaRebuildsNothing() {
        AppPlan bare = compile("", "{media: audioUrl}", "");
        assertThat(bare.warnings().toString()).contains("has no mediaOrigins");
        assertThat(compile("https://cdn.example", "{media: audioBlob, where: {supportGate: {exists: false}}}", "")
                        .fingerprint())
                .isEqualTo(bare.fingerprint());
    }
}
