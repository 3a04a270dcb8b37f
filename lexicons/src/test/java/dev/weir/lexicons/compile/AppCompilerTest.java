package dev.weir.lexicons.compile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.tables.Feed;
import dev.weir.lexicons.tables.Index;
import dev.weir.lexicons.tables.SearchColumn;
import dev.weir.lexicons.tables.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
        String track =
                ((Field.Linked) plan.view("like").fields().get(0)).link().key().column();
        assertThat(likes.indexes())
                .map(Index::columns)
                .containsExactlyInAnyOrder(
                        List.of("_author", "_time", "_uri"),
                        List.of(track, "_time", "_uri"),
                        List.of("_author", track),
                        List.of("_time", "_uri"));
        assertThat(likes.feeds())
                .as("likeCount, getMostLiked and getTopTracks share one counter, and the histogram has another")
                .hasSize(2)
                .extracting(Feed::membership)
                .containsOnly(plan.view("like").membership());
        assertThat(plan.view("track").table().columns())
                .map(column -> column.name() + " " + column.type())
                .contains(
                        "title TEXT", "audio_url TEXT", "duration BIGINT", "created_at TIMESTAMPTZ", "features JSONB");
    }

    @Test
    void eachFormatOfTextNeedsItsOwnKindOfPath() {
        assertThat(problems("tables: {tracks: {collection: fm.plyr.track, markdown: features, blocks: title}}"))
                .satisfiesExactlyInAnyOrder(
                        problem -> assertThat(problem).contains("features is not a string"),
                        problem -> assertThat(problem).contains("title is not an object or an array", "use markdown"));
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
            views: {t: {of: tracks, where: {title: {match: x}}}}            | cannot use within or match
            views: {t: {of: tracks, where: {_time: {within: day}}}}         | cannot use within or match
            views: {t: {of: tracks, where: {_author: $viewer}}}             | only be used in a field or a query
            views: {t: {of: tracks, where: {n: 1}, fields: {n: {count: t}}}} | can use only the record itself
            views: {t: {of: tracks, omit: [titel]}}                         | Did you mean title?
            views: {t: {of: tracks, url: {title}}}                          | Put the url in quotes
            views: {t: {of: tracks, url: "ftp://{title}"}}                  | starts with https://
            views: {t: {of: tracks, fields: {n: {has: t, where: {n: {exists: true}}}}}} | depends on itself
            views: {t: {of: account, unique: [_author]}}                    | a view of accounts
            views: {t: {of: tracks, fields: {n: {count: tracks}}}}          | a view is needed here. Did you mean t?
            views: {t: {of: tracks, where: {features[].did: x}}}            | put a path with [] in quotes
            views: {t: {of: tracks, fields: {n: {has: t, where: {_uri: this}}}}} | Did you mean $this?
            views: {main: {of: tracks}}                                     | may end in #main
            environments: {staging: {fm: fm.stg}}                           | is not the start of an NSID
            views:\u00a0{}                                                  | U+00A0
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

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {list: album, order: trackCount}                          | no index can sort by it
            {list: like, order: track.title}                          | no index can sort by it
            {list: track, where: {_time: {within: weak}}}             | Did you mean week?
            {list: track, where: {title: {within: week}}}             | within needs a single datetime
            {list: track, where: {duration: {match: $q}}}             | match searches the record's own text
            {list: track, where: {_url: $url}}                        | Give the view a url
            {list: track, where: {_author: $Viewer}}                  | write $viewer in lower case
            {list: track, where: {viewerLike: x}}                     | Test it with {exists: true}
            {list: track, where: {duration: $n, title: $n}}           | is used as both
            {list: like, where: {track.featured._name: {match: $q}}}  | one step through a link
            {list: [track, {list: like, order: _rkey}]}               | orders of the same types
            {list: [track, {list: album, match: $q, in: name}]}       | either every selection in it has a match
            {group: like, by: _time}                                  | Group by _day instead
            {list: like, where: {track: "at://a.test/a.b.c/d"}}       | an AT-URI with a DID
            {list: track, order: duration desc}                       | or -duration to descend
            {list: track, limit: 10}                                  | gives that, as ?limit=N
            {list: track, where: {duration: {lte: 30}}}               | Use lt, which leaves out the bound
            {list: track, where: {title: {in: [a, b]}}}               | merge a selection for each
            {list: track, where: {record.title: $title}}              | A path starts inside the record
            {list: track, where: {did: $actor}}                       | account is _author
            {list: track, where: {duration: $limit}}                  | the API has its own of that name
            {group: like}                                             | the key by is missing
            {grup: like, by: track}                                   | Did you mean group?
            """)
    void anErrorInAQuerySaysWhatIsWrong(String query, String message) {
        assertThat(problems(MUSIC.appFile() + "  wrong: " + query))
                .singleElement()
                .asString()
                .startsWith("app.yaml:" + (MUSIC.appFile().lines().count() + 1) + ": ")
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {group: like, by: track._author}                        | this reads every like at each request
            {list: track, where: {titel: {match: $q, in: [album]}}} | "titel" is no path
            """)
    void whatIsAllowedButSurprisingGetsAWarning(String query, String message) {
        assertThat(compile(MUSIC.appFile() + "  odd: " + query).warnings())
                .singleElement()
                .asString()
                .contains(message);
        assertThat(AppCompiler.compile(Bundled.apps().get("blog")).warnings()).isEmpty();
    }

    @Test
    void aLexiconThatIsMissingCanBeFetched() {
        assertThat(problems("tables: {events: community.lexicon.calendar.event}"))
                .singleElement()
                .asString()
                .endsWith("run: weir lexicons add community.lexicon.calendar.event");
    }

    @Test
    void everyErrorOfOneQueryIsListed() {
        assertThat(problems(MUSIC.appFile() + "  wrong: {list: track, where: {a: 1, b: 2}, order: c, with: [d]}"))
                .hasSize(4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "where: {match: $q, in: [title, album]}",
                "where: {title: {match: $q, in: [title, album]}}",
                "match: $q, in: [title, album]"
            })
    void aSearchOfSeveralPathsMayStandInAnyOfItsPlaces(String search) {
        assertThat(compile(START + "views: {t: {of: tracks}}\nqueries: {find: {list: t, " + search + "}}")
                        .view("t")
                        .table()
                        .searches())
                .singleElement()
                .matches(SearchColumn::hasBody);
    }

    @Test
    void anEnvironmentRenamesCollectionsAndWithANamespaceIsAnAppOfItsOwn() {
        AppPlan staging = AppCompiler.compile(AppCompiler.inEnvironment(MUSIC, "staging"));
        assertThat(staging.name()).isEqualTo("music");
        assertThat(staging.warnings()).isEmpty();
        assertThat(staging.tables())
                .map(table -> table.collection().value())
                .contains("fm.plyr.stg.track", "fm.plyr.stg.actor.profile", "app.bsky.actor.profile");
        assertThat(AppCompiler.compile(AppCompiler.inEnvironment(MUSIC, "production"))
                        .fingerprint())
                .isEqualTo(AppCompiler.compile(MUSIC).fingerprint())
                .isNotEqualTo(staging.fingerprint());
        AppPlan beside = AppCompiler.compile(AppCompiler.inEnvironment(
                compile(START + "environments: {qa: {fm.plyr: fm.plyr.qa, namespace: test.app.qa}}")
                        .files(),
                "qa"));
        assertThat(beside.name() + " " + beside.namespace()).isEqualTo("app_qa test.app.qa");
        assertThatThrownBy(() -> AppCompiler.inEnvironment(MUSIC, "stagign"))
                .hasMessageContaining("Did you mean staging?");
    }

    @Test
    void aTabIsNamedAsTheCause() {
        assertThat(problems("tables:\n\ttracks: fm.plyr.track\n"))
                .containsExactly("app.yaml:2: this line has a tab, and YAML takes only spaces");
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
