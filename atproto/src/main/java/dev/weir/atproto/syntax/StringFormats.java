package dev.weir.atproto.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashSet;
import java.util.IllformedLocaleException;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The lexicon string formats that have no type of their own here, because Weir only checks them. */
public final class StringFormats {
    private static final int MAX_URI_BYTES = 8192;
    private static final boolean[] IN_SCHEME = Ascii.alphanumericOr("+.-");
    private static final char DELETE = 127;
    private static final Pattern PRIMARY_LANGUAGE = Pattern.compile("([a-z]{2,3}|[iIxX])(-.+)?");
    private static final boolean[] IN_CID = Ascii.alphanumericOr("+=");

    private StringFormats() {}

    /** Any scheme passes, {@code javascript:} too: filter schemes before making a link. */
    public static boolean isUri(String text) {
        int colon = text.indexOf(':');
        if (colon < 1
                || colon == text.length() - 1
                || !Ascii.isLetter(text.charAt(0))
                || !Ascii.isAll(IN_SCHEME, text, 1, colon)) {
            return false;
        }
        for (int i = colon + 1; i < text.length(); i++) {
            if (text.charAt(i) <= ' ' || text.charAt(i) == DELETE) {
                return false;
            }
        }
        return text.getBytes(UTF_8).length <= MAX_URI_BYTES;
    }

    /** The loose check that lexicons ask for: any CID of version 1, in any base. */
    public static boolean isCid(String text) {
        return text.length() >= 8
                && text.length() <= 256
                && !text.startsWith("Qm")
                && Ascii.isAll(IN_CID, text, 0, text.length());
    }

    /** A well-formed BCP 47 tag that repeats no variant and no extension. */
    public static boolean isLanguage(String text) {
        if (!PRIMARY_LANGUAGE.matcher(text).matches()) {
            return false;
        }
        try {
            new Locale.Builder().setLanguageTag(text);
        } catch (IllformedLocaleException e) {
            return false;
        }
        Set<String> seen = new HashSet<>();
        boolean inExtension = false;
        for (String subtag : text.toLowerCase(Locale.ROOT).split("-", -1)) {
            if (subtag.equals("x")) {
                break;
            }
            boolean isVariant = subtag.length() >= 5 || (subtag.length() == 4 && Ascii.isDigit(subtag.charAt(0)));
            inExtension |= subtag.length() == 1;
            if ((subtag.length() == 1 || (isVariant && !inExtension)) && !seen.add(subtag)) {
                return false;
            }
        }
        return true;
    }
}
