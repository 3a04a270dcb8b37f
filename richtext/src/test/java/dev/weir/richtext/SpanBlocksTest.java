package dev.weir.richtext;

import static dev.weir.richtext.Texts.html;
import static dev.weir.richtext.Texts.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.richtext.read.BlockTypes;
import dev.weir.richtext.read.RichText;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SpanBlocksTest {
    static List<Arguments> blocks() {
        return Texts.cases("""
            {B#text,'textSize':'small','spans':[{'text':'a'},{'text':'b','bold':false}]} => <p class='size-small'>ab</p>
            {B#header,'level':1,'id':'top','spans':[{'text':'a'}]} => <h2 id='text-top'>a</h2>
            {B#blockquote,'spans':[{'text':'a'}]} => <blockquote><p>a</p></blockquote>
            {B#image,'image':BLOB,'alt':'a','aspectRatio':{'width':80,'height':60}} => <figure><img src='/blob' alt='a' width='80' height='60'></figure>
            {B#list,'style':'numbers','children':[{'content':{B#text,'spans':[{'text':'a'}]}},{B#list,'children':[{B#text,'spans':[{'text':'b'}]}]}]} => <ol><li>a<ul><li>b</li></ul></li></ol>
            {B#code,'code':'a'} => <pre><code>a</code></pre>
            {B#math,'tex':'a'} => <pre class='tex' data-language='TeX'><code>a</code></pre>
            {B#divider} => <hr>
            {B#hr} => <hr>
            {B#button,'text':'a','url':'mailto:a@b.example'} => <p><a class='button' href='mailto:a@b.example'>a</a></p>
            {B#website,'src':'http://a.example','title':'T'} => <a class='bookmark' href='http://a.example'><span><strong>T</strong> <small>a.example</small></span></a>
            {B#website,'src':'data:text/html,a','title':'T'} => <p>T</p>
            {B#iframe,'url':'http://a.example','height':20} => <a class='bookmark' href='http://a.example'><span><strong>http://a.example</strong> <small>a.example</small></span></a>
            {B#record,'ref':{'uri':'POST'}} => <div class='embed'>CARD</div>
            {B#account,'did':'did:plc:ana'} => <div class='embed'>CARD</div>
            {B#aside,'spans':[{'text':'a','italic':true}]} => <p><em>a</em></p>
            """);
    }

    @ParameterizedTest
    @MethodSource("blocks")
    void eachBlockIsShown(String block, String expected) {
        assertThat(html(RichText.DEFAULT.read(json("[" + block + "]")))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "bold,bold,strong",
        "italic,italic,em",
        "underline,underline,u",
        "strike,strikethrough,del",
        "code,code,code",
        "highlight,highlight,mark"
    })
    void aStyleIsAFlagOrAFeatureOrBoth(String flag, String feature, String tag) {
        String asFlag = "'" + flag + "':true";
        String asFeature = "'features':[{S#" + feature + "}]";
        for (String written : List.of(asFlag, asFeature, asFlag + "," + asFeature)) {
            assertThat(html(RichText.DEFAULT.read(json("{B#text,'spans':[{'text':'a'," + written + "}]}"))))
                    .isEqualTo("<p><%s>a</%s></p>", tag, tag);
        }
    }

    @Test
    void spansLinkAndMentionUnderTheNamesThatTheCallerGives() {
        String blocks = """
                [{'$type':'org.mine.block#blockquote','spans':[
                  {'text':'a','features':[{'$type':'org.mine.span#link','uri':'https://a.example'}]},
                  {'text':'b','features':[{'$type':'org.mine.span#mention','did':'did:web:a.example%3A8'}]}]}]""";
        RichText mine = new RichText(new BlockTypes(new Nsid("org.mine.block"), new Nsid("org.mine.span")));
        assertThat(html(mine.read(json(blocks))))
                .isEqualTo(
                        "<blockquote><p><a href='https://a.example'>a</a><a href='/at/did:web:a.example%253A8'>b</a></p></blockquote>");
        assertThat(html(RichText.DEFAULT.read(json(blocks)))).isEqualTo("<p>ab</p>");
    }
}
