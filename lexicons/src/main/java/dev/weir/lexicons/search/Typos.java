package dev.weir.lexicons.search;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** The spellings that a word may have been meant as. They are found for each search, so the index needs none of them. */
public final class Typos {
    /** Shorter words are one slip away from too many others. */
    static final int MIN_LETTERS = 4;

    private static final int MAX_LETTERS = 24;
    private static final int[] LATIN = IntStream.rangeClosed('a', 'z').toArray();

    /** An alphabet's letters start within 128 code points of one another in Unicode. */
    private static final int BLOCK = 128;

    /** Few enough to bound their table, and enough that a million words let only one wrong spelling in 17 pass. */
    private static final int HASH_BITS = 24;

    private static final int GOLDEN_RATIO = 0x9E3779B9;

    private Typos() {}

    /** False if no word has this lexeme among its spellings. */
    public static boolean canBeMeant(String lexeme) {
        int length = lexeme.codePointCount(0, lexeme.length());
        return length >= MIN_LETTERS - 1
                && length <= MAX_LETTERS + 1
                && !Character.isISOControl(lexeme.charAt(0))
                && lexeme.codePoints().noneMatch(Character::isDigit);
    }

    /** These are stored, so another function needs another version of the tables' layout. */
    public static int hashOf(String spelling) {
        return (spelling.hashCode() * GOLDEN_RATIO) >>> (Integer.SIZE - HASH_BITS);
    }

    /** With one letter left out, added or replaced, or two neighbours swapped. None for a word with a digit. */
    static Set<String> of(String word) {
        int[] letters = word.codePoints().toArray();
        Set<String> meant = new LinkedHashSet<>();
        if (letters.length < MIN_LETTERS
                || letters.length > MAX_LETTERS
                || !Character.isLetter(letters[0])
                || Arrays.stream(letters).anyMatch(Character::isDigit)) {
            return meant;
        }
        int[] alphabet = alphabetOf(letters[0]);
        for (int i = 0; i <= letters.length; i++) {
            String before = new String(letters, 0, i);
            String after = from(i + 1, letters);
            for (int letter : alphabet) {
                meant.add(before + Character.toString(letter) + from(i, letters));
                meant.add(before + Character.toString(letter) + after);
            }
            meant.add(before + after);
            if (i + 1 < letters.length) {
                meant.add(before + new String(new int[] {letters[i + 1], letters[i]}, 0, 2) + from(i + 2, letters));
            }
        }
        meant.remove(word);
        return meant;
    }

    private static String from(int start, int[] letters) {
        return start >= letters.length ? "" : new String(letters, start, letters.length - start);
    }

    private static int[] alphabetOf(int letter) {
        Character.UnicodeScript script = Character.UnicodeScript.of(letter);
        if (script == Character.UnicodeScript.LATIN) {
            return LATIN;
        }
        int start = letter - letter % BLOCK;
        return IntStream.range(start, start + BLOCK)
                .filter(other -> Character.UnicodeScript.of(other) == script)
                .filter(other ->
                        Character.isAlphabetic(other) || Character.getType(other) == Character.NON_SPACING_MARK)
                .filter(other ->
                        Folding.ofCaseAndAccents(Character.toString(other)).equals(Character.toString(other)))
                .toArray();
    }
}
