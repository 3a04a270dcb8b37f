package dev.weir.lexicons.compile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.plan.Counter;
import dev.weir.lexicons.plan.Index;
import dev.weir.lexicons.plan.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AppCompilerTest {
    private static final AppFiles MUSIC = Bundled.apps().get("music");
    private static final String START = """
            namespace: test.app
            tables: {tracks: fm.plyr.track, likes: fm.plyr.like}
            """;

    private static AppPlan compile(String yaml) {
        Map<String, String> files = new HashMap<>(MUSIC.files());
        files.put("app.yaml", yaml);
        return AppCompiler.compile(new AppFiles("app", files));
    }

    private static List<String> problems(String yaml) {
        return ((AppException) catchThrowable(() -> compile(yaml)))
                .problems().stream().map(Problem::toString).toList();
    }

    @Test
    void theMusicAppCompilesWithAnIndexForEachListOfLikes() {
        AppPlan plan = AppCompiler.compile(MUSIC);
        assertThat(plan.warnings()).isEmpty();
        assertThat(plan.queries()).containsKeys("getLatestTracks", "getTrackBatch", "getArtistBatch");
        Table likes = plan.view("like").table();
        assertThat(likes.indexes())
                .map(Index::columns)
                .containsExactlyInAnyOrder(
                        List.of("_author", "_time", "_uri"),
                        List.of(likes.keys().get(0).column(), "_time", "_uri"));
        assertThat(likes.counters())
                .singleElement()
                .extracting(Counter::membership)
                .isEqualTo(plan.view("like").membership());
        assertThat(plan.view("track").table().columns())
                .map(column -> column.name() + " " + column.type())
                .contains(
                        "title TEXT", "audio_url TEXT", "duration BIGINT", "created_at TIMESTAMPTZ", "features JSONB");
    }

    @Test
    void tablesAloneAreAnApp() {
        AppPlan plan = compile("tables: {tracks: fm.plyr.track}");
        assertThat(plan.queries()).isEmpty();
        assertThat(plan.tables()).hasSize(1);
    }

    @Test
    void theFingerprintChangesOnlyWithWhatIsStored() {
        String original = AppCompiler.compile(MUSIC).fingerprint();
        assertThat(compile(MUSIC.appFile().replace("getLikes", "getFans") + "  again: {list: track}\n")
                        .fingerprint())
                .isEqualTo(original);
        assertThat(compile(MUSIC.appFile().replace("listType: album", "listType: liked"))
                        .fingerprint())
                .isNotEqualTo(original);

        Map<String, String> files = new HashMap<>(MUSIC.files());
        files.replaceAll((name, text) -> text.replace("The remark.", "Words."));
        assertThat(AppCompiler.compile(new AppFiles("music", files)).fingerprint())
                .isEqualTo(original);
        files.replaceAll((name, text) -> text.replace("\"maxLength\": 1000\n", "\"maxLength\": 999\n"));
        assertThat(AppCompiler.compile(new AppFiles("music", files)).fingerprint())
                .isNotEqualTo(original);
    }

    @Test
    void allErrorsAreListedOnceEachWithTheirLine() {
        assertThat(problems("""
                namespace: test.app
                tables:
                  tracks: fm.plyr.track
                  likes: fm.plyr.lik
                views:
                  like: {of: likes}
                  track:
                    of: tracks
                    fields:
                      likes: {count: like}
                      uri: {count: track}
                queries:
                  a: {list: trakc}
                  b: {list: track, where: {titel: x}}
                  c: {list: track, with: [likes]}
                """))
                .containsExactly(
                        "app.yaml:4: no file under lexicons/ defines a record type \"fm.plyr.lik\". Did you mean fm.plyr.like?",
                        "app.yaml:11: every view already returns uri, so a field needs another name",
                        "app.yaml:13: there is no view \"trakc\". Did you mean track?",
                        "app.yaml:14: fm.plyr.track has no property \"titel\". Did you mean title?");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            views: {t: {of: tracks, were: {}}}                              | unknown key "were". Did you mean where?
            views: {t: {of: tracks, of: likes}}                             | the key "of" is already on line 3
            views: {t: {of: tracks, where: {title: no}}}                    | Write "no".
            views: {t: {of: tracks, where: {duration: long}}}               | expected a whole number
            views: {t: {of: tracks, where: {createdAt: {gt: 2026}}}}        | expected a datetime
            views: {t: {of: tracks, where: {title: $q}}}                    | only a query can have a parameter
            views: {t: {of: tracks, where: {features.did: x}}}              | Write features[].did
            views: {t: {of: tracks, where: {audioBlob: x}}}                 | cannot be compared
            views: {t: {of: tracks, unique: [title]}}                       | unique must include _author
            views: {t: {extends: t}}                                        | in a circle
            views: {t: {of: tracks, fields: {n: {count: likes}}}}           | likes is a table, and a view is needed
            views: {t: {of: tracks, fields: {n: {link: duration, to: t}}}}  | cannot be a link
            views: {t: {of: tracks, fields: {n: {sum: t, of: title}}}}      | cannot be added up
            views: {t: {of: tracks, fields: {n: {count: t, where: {_author: $this}}}}} | can never equal
            queries: {get_it: {list: t}}                                    | cannot name a query
            queries: {getIt: {lists: t}}                                    | expected exactly one of the keys
            """)
    void anErrorSaysWhatIsWrong(String line, String message) {
        assertThat(problems(START + line))
                .singleElement()
                .asString()
                .startsWith("app.yaml:3: ")
                .contains(message);
    }

    @Test
    void aTabIsNamedAsTheCause() {
        assertThat(problems("tables:\n\ttracks: fm.plyr.track\n"))
                .containsExactly("app.yaml:2: this line is indented with a tab, and YAML takes only spaces");
    }

    @Test
    void columnNamesAreDistinctAndFit() {
        String long1 = "a".repeat(63) + "One";
        Map<String, String> names = SqlNames.assign(List.of(
                "audioURL",
                "select",
                "fooBar",
                "foo_bar",
                "_uri",
                "xmin",
                "",
                long1,
                "a".repeat(63) + "Two",
                "音".repeat(30)));
        assertThat(names)
                .containsEntry("audioURL", "audio_url")
                .containsEntry("select", "select")
                .containsEntry("foo_bar", "foo_bar");
        assertThat(names.values())
                .doesNotHaveDuplicates()
                .doesNotContain("_uri", "xmin", "")
                .allMatch(name -> name.getBytes(UTF_8).length <= 63);
    }
}
