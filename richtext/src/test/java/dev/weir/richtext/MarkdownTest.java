package dev.weir.richtext;

import static dev.weir.richtext.Texts.CID;
import static dev.weir.richtext.Texts.html;
import static dev.weir.richtext.Texts.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.MapValue;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.read.Markdown;
import dev.weir.richtext.write.PlainText;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownTest {
    static List<Arguments> examples() {
        return Texts.cases("""
            *a* **b** ~~c~~ `<d>`¶e\\¶f => <p><em>a</em> <strong>b</strong> <del>c</del> <code>&lt;d&gt;</code> e<br>f</p>
            \ufeff# A¶### B¶## A¶[up](#a-1) => <h2 id='text-a'>A</h2><h3 id='text-b'>B</h3><h3 id='text-a-1'>A</h3><p><a href='#text-a-1'>up</a></p>
            > a¶¶--- => <blockquote><p>a</p></blockquote><hr>
            3. a¶   - b => <ol start='3'><li>a<ul><li>b</li></ul></li></ol>
            - [x] a¶¶- [ ] b => <ul><li class='task'><input type='checkbox' disabled='' checked=''>a</li><li class='task'><input type='checkbox' disabled=''>b</li></ul>
            ```c¶ a  <b>¶{{c}}¶``` => <pre data-language='c'><code> a  &lt;b&gt;¶{{c}}</code></pre>
            ```math¶a¶``` => <pre class='tex' data-language='TeX'><code>a</code></pre>
            $$¶a_1 \\\\ *b*¶c$$ => <pre class='tex' data-language='TeX'><code>a_1 \\\\ *b*¶c</code></pre>
            $5 or $6, $$a*b*$$ => <p>$5 or $6, <code class='tex'>a*b*</code></p>
            a|b¶-|-:¶c|d => <div class='scrolls'><table><tr><th>a</th><th class='align-right'>b</th></tr><tr><td>c</td><td class='align-right'>d</td></tr></table></div>
            www.a.example, a@b.example => <p><a href='http://www.a.example'>www.a.example</a>, <a href='mailto:a@b.example'>a@b.example</a></p>
            [a](javascript:b) [c](/d) [e](at://a.test) => <p>a c <a href='/at/a.test'>e</a></p>
            ![a](https://cdn.example/a) => <figure><img src='https://cdn.example/a' alt='a'></figure>
            ![a](https://b.example/a) => <figure><a class='unloaded' href='https://b.example/a'>Image: a (b.example)</a></figure>
            [![a](https://b.example/a)](https://c.example) => <p><a href='https://c.example'><span class='unloaded'>Image: a</span></a></p>
            ![a](data:image/png,x) => <p>a</p>
            a[^N][^n]¶¶[^n]: b[^n] => <p>a<sup class='note-mark'><a id='text-mark.1' href='#text-note.1'>1</a></sup><sup class='note-mark'><a href='#text-note.1'>1</a></sup></p><ol class='notes'><li id='text-note.1'>b<sup class='note-mark'><a href='#text-note.1'>1</a></sup> <a href='#text-mark.1'>↑</a></li></ol>
            H<sub>2</sub><sup>+</sup> <kbd style='x'>K</kbd> <blink>b</blink> => <p>H<sub>2</sub><sup>+</sup> <kbd>K</kbd> b</p>
            <details><summary>a</summary>¶¶**b**¶¶</details>¶¶c => <details><summary>a</summary><p><strong>b</strong></p></details><p>c</p>
            <div align=center onclick=x>¶¶a => <div class='align-center'><p>a</p></div>
            <a name=here></a>a => <p><span id='text-here'></span>a</p>
            <table><caption>a</caption><tr><td colspan=2>b</table> => <p>a</p><div class='scrolls'><table><tr><td colspan='2'>b</td></tr></table></div>
            <iframe src='https://a.example' title=T></iframe> => <a class='bookmark' href='https://a.example'><span><strong>T</strong> <small>a.example</small></span></a>
            <video><source src='https://a.example'></video>¶¶b => <a class='bookmark' href='https://a.example'><span><strong>https://a.example</strong> <small>a.example</small></span></a><p>b</p>
            <script>a</script>¶¶<style>b</style>¶¶c => <p>c</p>
            the <title> and <script> tags¶¶b => <p>the &lt;title&gt; and &lt;script&gt; tags</p><p>b</p>
            """);
    }

    @ParameterizedTest
    @MethodSource("examples")
    void eachConstructIsShown(String markdown, String expected) {
        assertThat(html(Markdown.read(markdown))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "iframe src=x",
                "video",
                "audio",
                "noscript",
                "object",
                "svg",
                "select",
                "template",
                "textarea",
                "table",
                "pre",
                "frameset",
                "nostyle",
                "math",
                "button"
            })
    void aTagThatIsLeftOpenDoesNotSwallowTheRest(String tag) {
        assertThat(PlainText.of(Markdown.read("a <" + tag + "> b\n\nrest"))).contains("rest");
        assertThat(PlainText.of(Markdown.read("<" + tag + ">\n\nrest"))).contains("rest");
    }

    @Test
    void anUploadIsTheRecordsOwnBlob() {
        String image = "![a](https://pds.example/xrpc/com.atproto.sync.getBlob?did=did%3Aplc%3Aana&cid=" + CID + ")";
        assertThat(html(Markdown.read(image, (MapValue) json("{'blobs':[{'blobref':BLOB}]}"))))
                .contains("<img src='/blob'");
        assertThat(html(Markdown.read(image))).doesNotContain("<img");
    }

    @Test
    void onlyWhatAReaderSeesIsPlainText() {
        Document document = Markdown.read("""
                # Mid**night**
                A [link](https://hidden.example "tip") and ![a cat](https://a.example/cat.png)<br>`code` &amp; more.

                <div class="box">inside</div>

                ```java
                fenced
                ```
                """);
        assertThat(PlainText.of(document).split("\\s+"))
                .containsExactly("Midnight", "A", "link", "and", "a", "cat", "code", "&", "more.", "inside", "fenced");
        assertThat(PlainText.excerpt(document, 100)).isEqualTo("A link and a cat code & more. inside");
    }

    @ParameterizedTest
    @CsvSource({
        "one two three,13,one two three",
        "one two three,12,one two…",
        "夜の音楽について,4,夜の音…",
        "🔥🔥🔥,4,🔥…",
        "'# Title',9,Title"
    })
    void anExcerptEndsAfterAWordOrACharacter(String markdown, int length, String excerpt) {
        assertThat(PlainText.excerpt(Markdown.read(markdown), length)).isEqualTo(excerpt);
    }

    private static List<String> wordsIn(String text) {
        return Stream.of(text.split("\\s+"))
                .filter(word -> !word.isEmpty())
                .sorted()
                .toList();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theShortWayToTheWordsGivesThoseThatAreShown(String markdown) {
        Markdown.tryWords(markdown)
                .ifPresentOrElse(
                        words -> assertThat(wordsIn(words)).isEqualTo(wordsIn(PlainText.of(Markdown.read(markdown)))),
                        () -> assertThat(markdown).containsPattern("<\\w|\\$\\$"));
    }
}
