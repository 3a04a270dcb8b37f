package dev.weir.lexicons.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A piece of folded text between two separators.
 *
 * @param isRun whether it is in a script that puts no spaces between words, so that any part of it may be one
 */
record Word(String text, boolean isRun) {
    /** Longer words agree if they agree this far. */
    private static final int MAX_LETTERS = 64;

    /** Korean has spaces, but joins words as freely as the others. */
    private static final Set<Character.UnicodeScript> UNSPACED = Set.of(
            Character.UnicodeScript.HAN,
            Character.UnicodeScript.HIRAGANA,
            Character.UnicodeScript.KATAKANA,
            Character.UnicodeScript.BOPOMOFO,
            Character.UnicodeScript.HANGUL,
            Character.UnicodeScript.THAI,
            Character.UnicodeScript.LAO,
            Character.UnicodeScript.KHMER,
            Character.UnicodeScript.MYANMAR,
            Character.UnicodeScript.TIBETAN);

    private enum Kind {
        SEPARATOR,
        LETTER,
        UNSPACED_LETTER,
        /** Means something by itself: an emoji, a currency, or one of {@code % _ +}. */
        SIGN
    }

    /** A text of nothing but punctuation, such as the name {@code !!!}, is one word. */
    static List<Word> allOf(String text) {
        String folded = Folding.ofCaseAndAccents(text);
        List<Word> words = new ArrayList<>();
        for (int start = 0, end; start < folded.length(); start = end) {
            Kind kind = kindOf(folded.codePointAt(start));
            end = start + Character.charCount(folded.codePointAt(start));
            while (kind != Kind.SIGN && end < folded.length() && kindOf(folded.codePointAt(end)) == kind) {
                end += Character.charCount(folded.codePointAt(end));
            }
            if (kind == Kind.UNSPACED_LETTER) {
                words.add(new Word(folded.substring(start, end), true));
            } else if (kind != Kind.SEPARATOR) {
                words.add(new Word(first(MAX_LETTERS, folded.substring(start, end)), false));
            }
        }
        String marks = words.isEmpty() ? folded.replaceAll("[^\\p{P}\\p{S}]", "") : "";
        return marks.isEmpty() ? words : List.of(new Word(first(MAX_LETTERS, marks), false));
    }

    static boolean endsInLetter(String text) {
        String folded = Folding.ofCaseAndAccents(text).stripTrailing();
        return !folded.isEmpty()
                && Set.of(Kind.LETTER, Kind.UNSPACED_LETTER).contains(kindOf(folded.codePointBefore(folded.length())));
    }

    private static Kind kindOf(int point) {
        if (point >= 'a' && point <= 'z') {
            return Kind.LETTER;
        }
        return switch (Character.getType(point)) {
            case Character.CURRENCY_SYMBOL, Character.OTHER_SYMBOL -> Kind.SIGN;
            // An emoji or a letter that is newer than this JDK's Unicode.
            case Character.UNASSIGNED -> Kind.SIGN;
            case Character.NON_SPACING_MARK, Character.COMBINING_SPACING_MARK -> letterKind(point);
            default -> {
                if (Character.isLetterOrDigit(point) || Character.isAlphabetic(point)) {
                    yield letterKind(point);
                }
                yield point == '%' || point == '_' || point == '+' ? Kind.SIGN : Kind.SEPARATOR;
            }
        };
    }

    private static Kind letterKind(int point) {
        boolean isUnspaced = point > 127 && (point == 'ー' || UNSPACED.contains(Character.UnicodeScript.of(point)));
        return isUnspaced ? Kind.UNSPACED_LETTER : Kind.LETTER;
    }

    static String first(int points, String text) {
        return text.length() <= points || text.codePointCount(0, text.length()) <= points
                ? text
                : text.substring(0, text.offsetByCodePoints(0, points));
    }

    /** What is indexed of a run: each pair of neighbours, and the last character. So every character starts one. */
    List<String> pairs() {
        List<String> pairs = new ArrayList<>();
        for (int start = 0, second; start < text.length(); start = second) {
            second = text.offsetByCodePoints(start, 1);
            pairs.add(text.substring(start, second == text.length() ? second : text.offsetByCodePoints(second, 1)));
        }
        return pairs;
    }
}
