package dev.weir.lexicons.tables;

import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.search.Lexemes;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The words of a record, in a column with a GIN index.
 *
 * @param sources the first is the heading, by which results are ranked, and the others are the body
 */
public record SearchColumn(String name, List<Source> sources) {
    /** A text, and whether it is Markdown, whose markup is not searched. */
    public record Source(Key key, boolean isMarkdown) {}

    public boolean hasBody() {
        return sources.size() > 1;
    }

    /** The function gives the text that a Markdown document shows. */
    public List<String> lexemesOf(Facts facts, UnaryOperator<String> readMarkdown) {
        Lexemes lexemes = new Lexemes(hasBody());
        for (int i = 0; i < sources.size(); i++) {
            Source source = sources.get(i);
            for (Value value : source.key().written(facts)) {
                if (value instanceof Value.Text text) {
                    String plain = source.isMarkdown() ? readMarkdown.apply(text.value()) : text.value();
                    if (i == 0) {
                        lexemes.heading(plain);
                    } else {
                        lexemes.body(plain);
                    }
                }
            }
        }
        return lexemes.toList();
    }
}
