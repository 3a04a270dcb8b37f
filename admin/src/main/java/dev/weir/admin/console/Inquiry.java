package dev.weir.admin.console;

import dev.weir.admin.why.Explanation;
import dev.weir.atproto.syntax.AtUri;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A question from the "why" box, and its answer.
 *
 * @param problem why there is no answer; empty if there is one, or nothing was asked
 */
public record Inquiry(String typed, @Nullable Explanation answer, String problem) {
    private static final Pattern PAGE = Pattern.compile("(?i)https?://[^?#]*?/at/([^?#]+).*");

    /** It also takes the address of a record's or an account's page. */
    static AtUri subjectOf(String typed) {
        Matcher page = PAGE.matcher(typed.strip());
        return AtUri.parseTyped(
                page.matches() ? "at://" + URLDecoder.decode(page.group(1), StandardCharsets.UTF_8) : typed);
    }
}
