package dev.weir.admin.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Text as people type it, cut into statements at the semicolons outside quotes and comments.
 *
 * @param rest what follows the last semicolon; empty if that is only comments and white space
 */
public record SqlScript(List<String> statements, String rest) {
    private static final Pattern QUERY = Pattern.compile("(?i)\\(|(select|with|values|table|explain|show)\\b");
    private static final Pattern DOLLAR_TAG = Pattern.compile("\\$([\\p{L}_][\\p{L}\\p{N}_]*)?\\$");

    /** A line that starts with a backslash is a statement by itself, as in {@code psql}. */
    public static SqlScript parse(String text) {
        List<String> statements = new ArrayList<>();
        int start = skipBlank(text, 0);
        for (int at = start; at < text.length(); ) {
            char c = text.charAt(at);
            if (c == ';' || (c == '\n' && text.charAt(start) == '\\')) {
                if (at > start) {
                    statements.add(text.substring(start, at).strip());
                }
                start = skipBlank(text, at + 1);
                at = start;
            } else {
                at = endOfToken(text, at);
            }
        }
        return new SqlScript(statements, text.substring(start));
    }

    /** The statements, with a last one that lacks its semicolon. */
    public List<String> all() {
        return rest.isEmpty()
                ? statements
                : Stream.concat(statements.stream(), Stream.of(rest.strip())).toList();
    }

    static boolean isQuery(String statement) {
        return QUERY.matcher(statement)
                .region(skipBlank(statement, 0), statement.length())
                .lookingAt();
    }

    /** A comment that never ends is not blank, so that it gets its error. */
    private static int skipBlank(String text, int from) {
        int at = from;
        while (at < text.length()
                && (Character.isWhitespace(text.charAt(at))
                        || text.startsWith("--", at)
                        || text.startsWith("/*", at))) {
            int end = endOfToken(text, at);
            if (end > text.length()) {
                break;
            }
            at = end;
        }
        return at;
    }

    /** Beyond the text's end if the token is not closed. */
    private static int endOfToken(String text, int at) {
        char c = text.charAt(at);
        if (text.startsWith("--", at)) {
            int end = text.indexOf('\n', at);
            return end < 0 ? text.length() : end;
        } else if (text.startsWith("/*", at)) {
            return endOfComment(text, at);
        } else if (c == '\'' || c == '"') {
            return endOfQuote(text, at, false);
        } else if (text.regionMatches(true, at, "e'", 0, 2)) {
            return endOfQuote(text, at + 1, true);
        } else if (c == '$') {
            Matcher tag = DOLLAR_TAG.matcher(text).region(at, text.length());
            if (tag.lookingAt()) {
                int end = text.indexOf(tag.group(), tag.end());
                return end < 0 ? text.length() + 1 : end + tag.group().length();
            }
        }
        int end = at + 1;
        while (isWordPart(c) && end < text.length() && (isWordPart(text.charAt(end)) || text.charAt(end) == '$')) {
            end++;
        }
        return end;
    }

    private static boolean isWordPart(char c) {
        return c == '_' || Character.isLetterOrDigit(c);
    }

    private static int endOfQuote(String text, int opening, boolean hasEscapes) {
        char quote = text.charAt(opening);
        for (int at = opening + 1; at < text.length(); at++) {
            boolean isQuote = text.charAt(at) == quote;
            if (isQuote && (at + 1 == text.length() || text.charAt(at + 1) != quote)) {
                return at + 1;
            } else if (isQuote || (hasEscapes && text.charAt(at) == '\\')) {
                at++;
            }
        }
        return text.length() + 1;
    }

    private static int endOfComment(String text, int opening) {
        int depth = 0;
        for (int at = opening; at < text.length(); at++) {
            if (text.startsWith("/*", at) || text.startsWith("*/", at)) {
                depth += text.charAt(at++) == '/' ? 1 : -1;
                if (depth == 0) {
                    return at + 1;
                }
            }
        }
        return text.length() + 1;
    }
}
