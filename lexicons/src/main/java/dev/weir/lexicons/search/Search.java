package dev.weir.lexicons.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What somebody searches for, as a {@code tsquery} over {@link Lexemes} for each rank. Every lexeme in it is quoted. */
public final class Search {
    public static final int MAX_CHARACTERS = 256;

    /** Each is a look-up in the index. The words that come after this many spellings must be typed right. */
    private static final int MAX_SPELLINGS = 2500;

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

    /** Whether a spelling is worth looking for. */
    private final Predicate<String> mayExist;

    /** Made once, since each table of a statement asks twice. */
    private volatile @Nullable String withSlips;

    public Search(String text) {
        this(Word.allOf(text), Word.endsInLetter(text), spelling -> true);
    }

    private Search(List<Word> words, boolean isOpen, Predicate<String> mayExist) {
        this.words = words;
        this.isOpen = isOpen;
        this.mayExist = mayExist;
    }

    /** The {@linkplain Typos#hashOf hashes} of all that its words may have been meant as. */
    public Set<Integer> spellingHashes() {
        return words.stream()
                .filter(word -> !word.isRun())
                .flatMap(word -> Typos.of(word.text()).stream())
                .limit(MAX_SPELLINGS)
                .map(Typos::hashOf)
                .collect(Collectors.toSet());
    }

    /**
     * The same search, for rows that have only these of its {@link #spellingHashes}. Before the index finds a row, it takes
     * a time that grows with the square of a query's length.
     */
    public Search among(Set<Integer> hashes) {
        return new Search(words, isOpen, spelling -> hashes.contains(Typos.hashOf(spelling)));
    }

    public boolean canHave(Rank rank, boolean hasBody) {
        return !words.isEmpty() && (hasBody || rank != Rank.ANYWHERE);
    }

    /** The rows of this rank and of no better one. Null if there can be none. */
    public @Nullable String only(Rank rank, boolean hasBody) {
        if (!canHave(rank, hasBody)) {
            return null;
        }
        StringJoiner query = new StringJoiner(" & !").add(of(rank, hasBody));
        Arrays.stream(Rank.values())
                .filter(other -> other.compareTo(rank) < 0)
                .forEach(better -> query.add(of(better, hasBody)));
        return query.toString();
    }

    /** The rows of every rank. Null if there can be none. */
    public @Nullable String any() {
        return words.isEmpty() ? null : of(Rank.PREFIX, false) + " | " + of(Rank.TYPO, false);
    }

    /** Without any, no row has the last rank. */
    public boolean hasSlips() {
        return !withSlips().equals(everyWord("", 0));
    }

    private String of(Rank rank, boolean hasBody) {
        String whole = Lexemes.wholeOf(words);
        return switch (rank) {
            case EXACT -> quote(whole + Lexemes.END);
            case PREFIX ->
                isOpen ? quote(whole) + PREFIX : anyOf(List.of(quote(whole + ' ') + PREFIX, of(Rank.EXACT, hasBody)));
            case HEADING -> everyWord(hasBody ? Lexemes.IN_HEADING : "", 0);
            case ANYWHERE -> everyWord("", 0);
            case TYPO -> withSlips();
        };
    }

    private String withSlips() {
        if (withSlips == null) {
            withSlips = everyWord("", MAX_SPELLINGS);
        }
        return withSlips;
    }

    private String everyWord(String mark, int spellings) {
        Set<String> needed = new LinkedHashSet<>();
        int left = spellings;
        for (int i = 0; i < words.size(); i++) {
            Word word = words.get(i);
            List<String> choices = new ArrayList<>();
            if (word.isRun()) {
                choices.add(run(mark, word, -1));
                List<String> slips = left > 0 ? slipsOfRun(word) : List.of();
                left -= slips.size() * slips.size();
                choices.addAll(left >= 0 ? slips : List.of());
            } else {
                choices.add(quote(mark + word.text()) + (isOpen && i == words.size() - 1 ? PREFIX : ""));
                Set<String> slips = left > 0 ? Typos.of(word.text()) : Set.of();
                left -= slips.size();
                if (left >= 0) {
                    slips.stream().filter(mayExist).map(Search::quote).forEach(choices::add);
                }
            }
            needed.add(anyOf(choices));
        }
        return allOf(needed);
    }

    private static List<String> slipsOfRun(Word word) {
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
