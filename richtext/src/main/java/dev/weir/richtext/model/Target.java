package dev.weir.richtext.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.syntax.AtUri;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HexFormat;
import java.util.Optional;

/** Where a link leads. No kind can hold an address that runs code. */
public sealed interface Target {
    /** A longer address is no link. */
    int MAX_LENGTH = 4096;

    /** An absolute http or https address. */
    record Web(URI url) implements Target, Image.Source {
        public Web {
            if (!isWeb(url)) {
                throw new IllegalArgumentException("not an http or https address: " + url);
            }
        }

        /** With its port, and without the user name that could pass for one. */
        public String host() {
            String authority = url.getRawAuthority();
            return authority.substring(authority.lastIndexOf('@') + 1);
        }
    }

    /** What follows {@code mailto:}. */
    record Mail(String address) implements Target {}

    /** An account, a collection or a record. */
    record At(AtUri uri) implements Target {}

    /** A hashtag, without its sign. */
    record Tag(String name) implements Target {}

    /** A heading or an anchor of the same document. */
    record Place(String id) implements Target {}

    /** Empty for every other scheme, and for a relative address, which was meant for another site. */
    static Optional<Target> parse(String written) {
        String text = written.strip();
        String mail = "mailto:";
        if (text.length() > MAX_LENGTH) {
            return Optional.empty();
        } else if (text.startsWith("#")) {
            return uriOf(text).map(URI::getFragment).filter(id -> !id.isEmpty()).map(Place::new);
        } else if (text.regionMatches(true, 0, mail, 0, mail.length())) {
            return uriOf(text).map(uri -> new Mail(uri.getRawSchemeSpecificPart()));
        }
        return AtUri.tryParse(text).<Target>map(At::new).or(() -> web(text));
    }

    /** Reads an address as people write it: with spaces, or letters of any script. */
    static Optional<Web> web(String written) {
        return written.length() > MAX_LENGTH
                ? Optional.empty()
                : uriOf(written.strip()).filter(Target::isWeb).map(Web::new);
    }

    private static boolean isWeb(URI url) {
        return ("https".equalsIgnoreCase(url.getScheme()) || "http".equalsIgnoreCase(url.getScheme()))
                && url.getRawAuthority() != null;
    }

    /** Escapes what a browser would accept and {@link URI} would not. */
    private static Optional<URI> uriOf(String text) {
        StringBuilder escaped = new StringBuilder();
        byte[] bytes = text.getBytes(UTF_8);
        boolean inFragment = false;
        for (int i = 0; i < bytes.length; i++) {
            int c = bytes[i];
            boolean isStray = c == '%'
                    ? i + 2 >= bytes.length
                            || !HexFormat.isHexDigit(bytes[i + 1])
                            || !HexFormat.isHexDigit(bytes[i + 2])
                    : c == '#' && inFragment;
            inFragment |= c == '#';
            if (isStray || c <= ' ' || "\"<>\\^`{|}[]\177".indexOf(c) >= 0) {
                escaped.append('%').append(HexFormat.of().withUpperCase().toHexDigits(bytes[i]));
            } else {
                escaped.append((char) c);
            }
        }
        try {
            return Optional.of(new URI(escaped.toString()));
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }
}
