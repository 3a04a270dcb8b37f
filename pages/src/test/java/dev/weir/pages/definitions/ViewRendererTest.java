package dev.weir.pages.definitions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import dev.weir.pages.inlay.Repos;
import dev.weir.pages.render.Rendering;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ViewRendererTest {
    private final Repos repos = new Repos();
    private final Shown note = repos.put(Repos.NOTE, """
            {'text':'a/b?c=d&e #é','n':3,'tags':['x','y'],'site':'https://a.test/p?q=1','up':'..','echo':'${did}',
             'bad':'javascript:x','subject':{'uri':'at://did:plc:bo/com.example.note/two'}}""");

    private void define(Did author, String view) {
        repos.put(
                "at://" + author + "/com.example.view/com.example.note",
                "{'views':[{'$type':'com.example.view#" + view + "}]}");
    }

    private Rendering render() {
        return new ViewRenderer(repos.owners).render(note, Size.PAGE, repos);
    }

    private String html() {
        return ((Rendering.Drawn) render()).html();
    }

    @Test
    void theViewersComesFirstThenTrustedAccountsInOrderThenTheOwners() {
        assertThat(render()).isEqualTo(Rendering.NONE);
        Did owner = new Did("did:plc:owner");
        Did viewer = new Did("did:plc:viewer");
        Repos named = new Repos();
        named.dns.put("_lexicon.example.com", List.of("did=" + owner));
        repos.trusted.add(Repos.BO);
        repos.viewer = viewer;
        define(Repos.CY, "text','text':'the author is not asked'");
        for (Did next : List.of(owner, Repos.BO, Repos.ANA, viewer)) {
            define(next, "text','text':'by " + next + "'");
            Rendering.Drawn drawn = (Rendering.Drawn) new ViewRenderer(named.owners).render(note, Size.PAGE, repos);
            assertThat(drawn.html()).contains("by " + next);
            assertThat(drawn.by())
                    .isEqualTo(
                            next.equals(viewer)
                                    ? "your view definition"
                                    : "a view definition of @" + next.identifier() + ".test");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ${handle} ${did} ${rkey}                  | cy.test did:plc:cy one
            ${body.record.n}: ${body.record.tags}     | 3: x, y
            ${body.record.tags[1]}${ body.record.tags.0 } | yx
            ${body.record.echo}                       | ${did}
            ${7*7} ${did.concat(1)} ${                | ${7*7} ${did.concat(1)} ${
            """)
    void textIsLookedUpOnce(String template, String expected) {
        define(Repos.ANA, "text','text':'" + template + "'");
        assertThat(html()).contains(">" + expected + "</p>");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://b.test/${did}?q=${body.record.text} | https://b.test/did:plc:cy?q=a%2Fb%3Fc%3Dd%26e%20%23%C3%A9
            ${body.record.site}                         | https://a.test/p?q=1
            ${body.record.subject.uri}                  | /at/did:plc:bo/com.example.note/two
            at://${did}/${collection}                   | /at/did:plc:cy/com.example.note
            ${body.record.bad}                          |
            javascript:${rkey}                          |
            https://b.test/a/${body.record.up}/c        |
            https://b.test/${body.record.absent}        |
            """)
    void valuesArePercentEncodedInAddresses(String template, @Nullable String expected) {
        define(Repos.ANA, "text','text':'Go','url':'" + template + "'");
        assertThat(Pattern.compile("href=\"([^\"]*)").matcher(html()).results().map(href -> href.group(1)))
                .containsExactlyElementsOf(Stream.ofNullable(expected).toList());
    }

    @Test
    void aLinkShowsItsHostAndWithNoTextItsAddress() {
        define(Repos.ANA, "link','url':'https://bank.test@b.test/${rkey}'");
        assertThat(html()).contains(">https://bank.test@b.test/one</a> <span>b.test</span>");
    }

    @Test
    void aDefinitionThatShowsNothingIsPassedOver() {
        define(Repos.ANA, "text','text':'${body.record.subject}'},7,{'$type':'com.example.other#text','text':'a'");
        assertThat(render())
                .isEqualTo(new Rendering.Passed("The view definition of @ana.test has no view that fits this record."));
        repos.trusted.add(Repos.BO);
        define(Repos.BO, "text','text':'" + "${body.record.text}".repeat(5000) + "'");
        assertThat(html()).contains("…").hasSizeLessThan(2 * Placeholders.MAX_LENGTH);
    }
}
