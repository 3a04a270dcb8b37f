package dev.weir.lexicons.tables;

import dev.weir.atproto.data.Value;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.search.Lexemes;
import java.util.List;
import java.util.function.BiFunction;

/**
 * The words of a record, in a column with a GIN index.
 *
 * @param sources the first is the heading, by which results are ranked, and the others are the body
 */
public record SearchColumn(String name, List<Source> sources) {
    /** How a text is written. Markup is not searched. */
    public enum Format {
        PLAIN,
        MARKDOWN,
        BLOCKS
    }

    /** A text of the record. */
    public record Source(Key key, Format format) {}

    public boolean hasBody() {
        return sources.size() > 1;
    }

    /** The function gives the text that a value shows in a format. */
    public List<String> lexemesOf(Facts facts, BiFunction<Value, Format, String> read) {
        Lexemes lexemes = new Lexemes(hasBody());
        for (int i = 0; i < sources.size(); i++) {
            Source source = sources.get(i);
            for (Value value : source.key().written(facts)) {
                String text = read.apply(value, source.format());
                if (i == 0) {
                    lexemes.heading(text);
                } else {
                    lexemes.body(text);
                }
            }
        }
        return lexemes.toList();
    }
}
