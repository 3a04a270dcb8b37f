package dev.weir.oauth.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.service.Origins;
import java.net.URI;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a browser may be sent afterwards: a path of this host, or a page of an allowed origin. It is all ASCII. */
public record ReturnAddress(String value) {
    private static final int MAX_LENGTH = 2000;

    /** It parses no more than the origin, since a browser's own URLs hold characters that {@link URI} refuses. */
    private static final Pattern SYNTAX = Pattern.compile(
            "(?:(https?://[\\w.:\\[\\]-]+)(?=[/?#]|$)|(?=/(?![/\\\\])))(\\P{Cc}*)", Pattern.CASE_INSENSITIVE);

    /** Throws an {@link IllegalArgumentException} that says why it is refused. */
    public static ReturnAddress parse(String text, Origins origins) {
        Matcher parts = SYNTAX.matcher(text.strip());
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("it is longer than " + MAX_LENGTH + " characters");
        } else if (!parts.matches()) {
            throw new IllegalArgumentException(
                    Quoting.quote(text) + " is neither a path such as /home nor a web address");
        }
        String origin = parts.group(1) == null ? "" : Origins.of(URI.create(parts.group(1)));
        if (!origin.isEmpty() && !origins.allows(origin)) {
            throw new IllegalArgumentException(Quoting.quote(parts.group(1))
                    + " is another site, which the operator has not named with --allow-origin");
        }
        return new ReturnAddress(origin + escaped(parts.group(2)));
    }

    private static String escaped(String rest) {
        StringBuilder text = new StringBuilder();
        for (byte unit : rest.getBytes(UTF_8)) {
            text.append(
                    unit > ' '
                            ? Character.toString(unit)
                            : "%" + HexFormat.of().withUpperCase().toHexDigits(unit));
        }
        return text.toString();
    }

    /** Whether it is on another host than that of the origin, whatever their ports. */
    public boolean leavesHostOf(String origin) {
        Matcher parts = SYNTAX.matcher(value);
        return parts.matches()
                && parts.group(1) != null
                && !Objects.equals(
                        URI.create(parts.group(1)).getHost(), URI.create(origin).getHost());
    }
}
