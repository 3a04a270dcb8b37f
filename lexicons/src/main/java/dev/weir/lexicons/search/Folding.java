package dev.weir.lexicons.search;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Makes spellings that people take for the same into the same text. */
public final class Folding {
    /** Accents, the vowel points of Hebrew and Arabic, and what has no shape. The vowel signs of other scripts stay. */
    private static final Pattern IGNORED = Pattern.compile("[\\x{300}-\\x{36f}\\x{1ab0}-\\x{1aff}\\x{1dc0}-\\x{1dff}"
            + "\\x{20d0}-\\x{20ff}\\x{fe00}-\\x{fe0f}\\x{fe20}-\\x{fe2f}\\x{640}\\x{1f3fb}-\\x{1f3ff}"
            + "[\\p{Cf}&&[^\\x{200b}]][\\p{Mn}&&[\\x{591}-\\x{6ff}]]]");

    /** No language puts more than 30 on one letter, and sorting them takes quadratic time. */
    private static final Pattern PILE_OF_MARKS =
            Pattern.compile("([\\p{M}\\x{ff9e}\\x{ff9f}]{30})[\\p{M}\\x{ff9e}\\x{ff9f}]++");

    /** Letters whose accent Unicode does not take off. */
    private static final Map<String, String> PLAIN_LETTERS =
            Map.of("ø", "o", "ł", "l", "đ", "d", "ð", "d", "ħ", "h", "ŧ", "t", "æ", "ae", "œ", "oe", "þ", "th");

    private Folding() {}

    /**
     * Without letter case. The way through upper case is what joins ß with ss, ς with σ, and ı with i. It goes by single
     * characters, because on a whole string the JDK takes quadratic time for some.
     */
    public static String ofCase(String text) {
        if (isAscii(text)) {
            return text.toLowerCase(Locale.ROOT);
        }
        StringBuilder folded = new StringBuilder(text.length());
        text.codePoints().map(Character::toLowerCase).forEach(point -> {
            if (point < 128 || !Character.isLowerCase(point)) {
                folded.appendCodePoint(point);
            } else {
                Character.toString(point)
                        .toUpperCase(Locale.ROOT)
                        .codePoints()
                        .map(Character::toLowerCase)
                        .forEach(folded::appendCodePoint);
            }
        });
        return normalize(folded, Normalizer.Form.NFC);
    }

    private static String normalize(CharSequence text, Normalizer.Form form) {
        return Normalizer.normalize(PILE_OF_MARKS.matcher(text).replaceAll("$1"), form);
    }

    /** Without letter case, accents, ligatures and widths. */
    public static String ofCaseAndAccents(String text) {
        if (isAscii(text)) {
            return text.toLowerCase(Locale.ROOT);
        }
        String plain =
                ofCase(IGNORED.matcher(normalize(text, Normalizer.Form.NFKD)).replaceAll(""));
        for (Map.Entry<String, String> letter : PLAIN_LETTERS.entrySet()) {
            plain = plain.replace(letter.getKey(), letter.getValue());
        }
        return plain;
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 127) {
                return false;
            }
        }
        return true;
    }
}
