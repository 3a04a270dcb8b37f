package dev.weir.lexicons.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What somebody searches for, as a {@code tsquery} over {@link Lexemes} for each rank. Every lexeme in it is quoted. */
public final class Search {
    public static final int MAX_CHARACTERS = 256;

    /** Each is a look-up in the index. The words that come after this many spellings must be typed right. */
    private static final int MAX_SPELLINGS = 2500;

    /** Each number of parts makes another statement. */
    private static final int MAX_PARTS = 4;

    private static final String PREFIX = ":*";

    /** How well a row fits, the best first. */
    public enum Rank {
        /** Its heading is the text. */
        EXACT,
        /** Its heading starts with the text. */
        PREFIX,
        /** Its heading has every word. */
        HEADING,
        /** It has every word somewhere. */
        ANYWHERE,
        /** It has every word, give or take a slip in each. */
        TYPO
    }

    private final List<Word> words;

    /** Whether the last word may be the start of a longer one, as it is while somebody types. */
    private final boolean isOpen;

    /** Made once, since each table of a statement asks twice. */
    private volatile @Nullable List<String> withSlips;

    public Search(String text) {
        words = Word.allOf(text);
        isOpen = Word.endsInLetter(text);
    }

    public boolean canHave(Rank rank, boolean hasBody) {
        return !words.isEmpty() && (hasBody || rank != Rank.ANYWHERE);
    }

    /**
     * The rows of this rank and of no better one are those that match all of these. Empty if there can be none. Before the
     * index finds a row, it takes a time that grows with the square of a query's length, so long ones come in parts.
     */
    public List<String> only(Rank rank, boolean hasBody) {
        if (!canHave(rank, hasBody)) {
            return List.of();
        }
        List<String> needed = rank == Rank.TYPO ? withSlips() : List.of(of(rank, hasBody));
        int apart = Math.min(needed.size(), MAX_PARTS) - 1;
        StringJoiner last = new StringJoiner(" & !").add(allOf(needed.subList(apart, needed.size())));
        Arrays.stream(Rank.values())
                .filter(other -> other.compareTo(rank) < 0)
                .forEach(better -> last.add(of(better, hasBody)));
        return Stream.concat(needed.stream().limit(apart), Stream.of(last.toString()))
                .toList();
    }

    /** The rows of every rank. Empty if there can be none. */
    public List<String> any() {
        return words.isEmpty() ? List.of() : List.of(of(Rank.PREFIX, false) + " | " + of(Rank.TYPO, false));
    }

    private String of(Rank rank, boolean hasBody) {
        String whole = Lexemes.wholeOf(words);
        return switch (rank) {
            case EXACT -> quote(whole + Lexemes.END);
            case PREFIX ->
                isOpen ? quote(whole) + PREFIX : anyOf(List.of(quote(whole + ' ') + PREFIX, of(Rank.EXACT, hasBody)));
            case HEADING -> allOf(eachWord(hasBody ? Lexemes.IN_HEADING : "", 0));
            case ANYWHERE -> allOf(eachWord("", 0));
            case TYPO -> allOf(withSlips());
        };
    }

    private List<String> withSlips() {
        if (withSlips == null) {
            withSlips = eachWord("", MAX_SPELLINGS);
        }
        return withSlips;
    }

    private List<String> eachWord(String mark, int spellings) {
        Set<String> needed = new LinkedHashSet<>();
        int left = spellings;
        for (int i = 0; i < words.size(); i++) {
            Word word = words.get(i);
            List<String> choices = new ArrayList<>();
            if (word.isRun()) {
                choices.add(run(mark, word, -1));
            } else {
                choices.add(quote(mark + word.text()) + (isOpen && i == words.size() - 1 ? PREFIX : ""));
            }
            List<String> slips = left > 0 ? slipsOf(word) : List.of();
            left -= slips.size() * (word.isRun() ? slips.size() : 1);
            if (left >= 0) {
                choices.addAll(slips);
            }
            needed.add(anyOf(choices));
        }
        return List.copyOf(needed);
    }

    private static List<String> slipsOf(Word word) {
        if (!word.isRun()) {
            return Typos.of(word.text()).stream().map(Search::quote).toList();
        }
        int length = word.pairs().size();
        return IntStream.range(0, length < Typos.MIN_LETTERS ? 0 : length)
                .mapToObj(wrong -> run("", word, wrong))
                .toList();
    }

    /** Every pair of neighbours, but for those with the character at {@code wrong}. */
    private static String run(String mark, Word word, int wrong) {
        List<String> pairs = word.pairs();
        if (pairs.size() == 1) {
            return quote(mark + word.text()) + PREFIX;
        }
        return allOf(IntStream.range(0, pairs.size() - 1)
                .filter(i -> i != wrong && i + 1 != wrong)
                .mapToObj(i -> quote(mark + pairs.get(i)))
                .toList());
    }

    private static String anyOf(Collection<String> queries) {
        return "(" + String.join("|", queries) + ")";
    }

    private static String allOf(Collection<String> queries) {
        return "(" + String.join("&", queries) + ")";
    }

    private static String quote(String lexeme) {
        return "'" + lexeme.replace("\\", "\\\\").replace("'", "''") + "'";
    }
}
