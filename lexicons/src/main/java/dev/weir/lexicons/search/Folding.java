package dev.weir.lexicons.search;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Makes spellings that people take for the same into the same text. */
public final class Folding {

    /** No language puts more on one letter, and sorting them takes quadratic time. */
    private static final int MOST_MARKS = 30;

    private static final Pattern PILE_OF_MARKS =
            Pattern.compile("([\\p{M}\\x{ff9e}\\x{ff9f}]{" + MOST_MARKS + "})[\\p{M}\\x{ff9e}\\x{ff9f}]++");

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
        text.codePoints().forEach(point -> appendCaseless(folded, point));
        return normalize(folded, Normalizer.Form.NFC);
    }

    private static void appendCaseless(StringBuilder folded, int written) {
        int point = Character.toLowerCase(written);
        if (point < 128 || !Character.isLowerCase(point)) {
            folded.appendCodePoint(point);
            return;
        }
        String upper = Character.toString(point).toUpperCase(Locale.ROOT);
        for (int i = 0; i < upper.length(); i += Character.charCount(upper.codePointAt(i))) {
            folded.appendCodePoint(Character.toLowerCase(upper.codePointAt(i)));
        }
    }

    private static String normalize(CharSequence text, Normalizer.Form form) {
        return Normalizer.normalize(
                text.length() > MOST_MARKS ? PILE_OF_MARKS.matcher(text).replaceAll("$1") : text, form);
    }

    /** Without letter case, accents, ligatures and widths. Nothing reaches across a space, and most words are ASCII. */
    public static String ofCaseAndAccents(String text) {
        if (isAscii(text)) {
            return text.toLowerCase(Locale.ROOT);
        }
        StringBuilder folded = new StringBuilder(text.length());
        for (int start = 0, end; start < text.length(); start = end) {
            int space = text.indexOf(' ', start);
            end = space < 0 ? text.length() : space + 1;
            String word = text.substring(start, end);
            folded.append(isAscii(word) ? word.toLowerCase(Locale.ROOT) : ofWord(word));
        }
        return folded.toString();
    }

    private static String ofWord(String word) {
        String apart = normalize(word, Normalizer.Form.NFKD);
        StringBuilder caseless = new StringBuilder(apart.length());
        for (int i = 0; i < apart.length(); i += Character.charCount(apart.codePointAt(i))) {
            if (!isIgnored(apart.codePointAt(i))) {
                appendCaseless(caseless, apart.codePointAt(i));
            }
        }
        StringBuilder plain = new StringBuilder(caseless.length());
        for (char letter : normalize(caseless, Normalizer.Form.NFC).toCharArray()) {
            appendPlain(plain, letter);
        }
        return plain.toString();
    }

    /** Accents, the vowel points of Hebrew and Arabic, and what has no shape. The vowel signs of other scripts stay. */
    private static boolean isIgnored(int point) {
        if (point < 128) {
            return false;
        }
        int type = Character.getType(point);
        return isIn(point, 0x300, 0x36f)
                || isIn(point, 0x1ab0, 0x1aff)
                || isIn(point, 0x1dc0, 0x1dff)
                || isIn(point, 0x20d0, 0x20ff)
                || isIn(point, 0xfe00, 0xfe0f)
                || isIn(point, 0xfe20, 0xfe2f)
                || isIn(point, 0x1f3fb, 0x1f3ff)
                || point == 0x640
                || (type == Character.FORMAT && point != 0x200b)
                || (type == Character.NON_SPACING_MARK && isIn(point, 0x591, 0x6ff));
    }

    private static boolean isIn(int point, int first, int last) {
        return point >= first && point <= last;
    }

    /** For the letters whose accent Unicode does not take off. */
    private static void appendPlain(StringBuilder plain, char letter) {
        switch (letter) {
            case 'ø' -> plain.append('o');
            case 'ł' -> plain.append('l');
            case 'đ', 'ð' -> plain.append('d');
            case 'ħ' -> plain.append('h');
            case 'ŧ' -> plain.append('t');
            case 'æ' -> plain.append("ae");
            case 'œ' -> plain.append("oe");
            case 'þ' -> plain.append("th");
            default -> plain.append(letter);
        }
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
