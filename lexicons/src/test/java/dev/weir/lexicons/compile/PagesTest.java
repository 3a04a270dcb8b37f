package dev.weir.lexicons.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.pages.PageLayout;
import dev.weir.lexicons.pages.Part;
import dev.weir.lexicons.plan.AppPlan;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PagesTest {
    private static AppFiles app(String more) {
        Map<String, String> files = new HashMap<>(Bundled.apps().get("music").files());
        files.put("app.yaml", "tables: {tracks: fm.plyr.track}\n" + more);
        return new AppFiles("music", files);
    }

    @Test
    void pagesRebuildNothing() {
        AppPlan plan = AppCompiler.compile(app("""
                pages:
                  trust: [did:web:b.example, did:web:a.example]
                  placeholders: {views: org.own.view}
                  records:
                    tracks: {layout: Track, title: [album, title], unlisted: {fileType: wav}}
                    org.other.thing: {image: "shots[].file"}"""));
        assertThat(plan.fingerprint()).isEqualTo(AppCompiler.compile(app("")).fingerprint());
        assertThat(plan.pages().trusted()).map(Did::value).containsExactly("did:web:b.example", "did:web:a.example");
        assertThat(plan.pages().placeholders().views()).hasToString("org.own.view");
        assertThat(plan.pages().mappings().get(new Nsid("fm.plyr.track")).layout())
                .isEqualTo(PageLayout.TRACK);
        assertThat(plan.pages()
                        .mappings()
                        .get(new Nsid("org.other.thing"))
                        .paths()
                        .get(Part.IMAGE)
                        .get(0)
                        .isMany())
                .isTrue();
    }

    @Test
    void aMappingFollowsTheEnvironment() {
        AppFiles staging = AppCompiler.inEnvironment(
                app(
                        "environments: {staging: {fm.plyr: fm.plyr.stg}}\npages: {records: {fm.plyr.like: {subject: subject}}}"),
                "staging");
        assertThat(AppCompiler.compile(staging).pages().mappings()).containsOnlyKeys(new Nsid("fm.plyr.stg.like"));
    }

    @Test
    void theSchemaNamesEveryPart() {
        String mapping = Bundled.appSchema().substring(Bundled.appSchema().indexOf("\"mapping\": {"));
        assertThat(mapping.substring(0, mapping.indexOf('}')))
                .contains(Stream.of(Part.values())
                        .map(part -> '"' + part.key() + '"')
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {trusted: []}                                   | unknown key "trusted"
            {trust: [ana.test]}                             | is not a DID
            {placeholders: {block: block}}                  | is not an NSID
            {records: {trakcs: {}}}                         | tracks
            {records: {tracks: {titel: title}}}             | unknown key "titel"
            {records: {tracks: {title: titel}}}             | has no property "titel"
            {records: {tracks: {layout: poster}}}           | there is no layout "poster"
            {records: {tracks: {}, fm.plyr.track: {}}}      | has a mapping already
            {records: {a.b.c: {title: x..y}}}               | is not a path
            {records: {a.b.c: {unlisted: {x: y}}}}          | unlisted needs a table
            """)
    void slipsAreNamedWithTheirLine(String pages, String message) {
        assertThatThrownBy(() -> AppCompiler.compile(app("pages: " + pages)))
                .hasMessageContainingAll("app.yaml:2", message);
    }
}
