package dev.weir.richtext;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownTest {
    @Test
    void onlyWhatAReaderSeesIsLeft() {
        String text = Markdown.plainText("""
                # Mid**night**
                A [link](https://hidden.example "tip") and ![a cat](cat.png),<br>`code` &amp; more.

                <div class="box">inside</div>

                ```java
                fenced
                ```
                """);
        assertThat(text.split("\\s+"))
                .containsExactly("Midnight", "A", "link", "and", "a", "cat,", "code", "&", "more.", "inside", "fenced");
    }

    @ParameterizedTest
    @ValueSource(strings = {"*", "**", "> ", "[", "![", "- ", "1. ", "_*", "<a ", "`"})
    void noNestingOverflowsTheStackOrLosesTheWords(String mark) {
        for (int depth : new int[] {999, 1999, 15_000}) {
            assertThat(Markdown.plainText("word\n\n" + mark.repeat(depth) + "x" + mark.repeat(depth)))
                    .contains("word");
        }
    }
}
