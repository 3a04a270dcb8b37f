package dev.weir.lexicons.search;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What is indexed of a record, as the lexemes of a {@code tsvector}. PostgreSQL is never asked to parse text. A mark in
 * front says what a lexeme is, and is a control character, which no word has.
 */
public final class Lexemes {
    /** Starts a whole heading, so that its beginning can be searched for. */
    static final String HEADING = "\1";

    /** Ends a whole heading. */
    static final String END = "\2";

    /** Starts a word of a heading, in a record that has a body too. */
    static final String IN_HEADING = "\3";

    private static final int MAX_TEXT_CHARACTERS = 100_000;
    private static final int MAX_HEADING_CHARACTERS = 300;

    /** A tsvector holds a megabyte, and a character takes up to three bytes. */
    private static final int MAX_CHARACTERS = 250_000;

    private final Set<String> all = new LinkedHashSet<>();
    private final boolean hasBody;
    private int characters;

    /** Starts empty. Words of a heading are told from the others only if there can be others. */
    public Lexemes(boolean hasBody) {
        this.hasBody = hasBody;
    }

    /** Adds a title or a name. */
    public Lexemes heading(String text) {
        List<Word> words = wordsOf(text);
        if (!words.isEmpty()) {
            add(wholeOf(words) + END);
        }
        addAll("", words);
        if (hasBody) {
            addAll(IN_HEADING, words);
        }
        return this;
    }

    public Lexemes body(String text) {
        addAll("", wordsOf(text));
        return this;
    }

    public List<String> toList() {
        return List.copyOf(all);
    }

    static String wholeOf(List<Word> words) {
        return HEADING
                + Word.first(
                        MAX_HEADING_CHARACTERS,
                        words.stream()
                                .limit(MAX_HEADING_CHARACTERS)
                                .map(Word::text)
                                .collect(joining(" ")));
    }

    private static List<Word> wordsOf(String text) {
        return Word.allOf(Word.first(MAX_TEXT_CHARACTERS, text));
    }

    private void addAll(String mark, List<Word> words) {
        for (Word word : words) {
            if (word.isRun()) {
                word.pairs().forEach(pair -> add(mark.concat(pair)));
            } else {
                add(mark.concat(word.text()));
            }
        }
    }

    private void add(String lexeme) {
        if (characters < MAX_CHARACTERS && all.add(lexeme)) {
            characters += lexeme.length() + 2; // each also has an entry of four bytes
        }
    }
}
