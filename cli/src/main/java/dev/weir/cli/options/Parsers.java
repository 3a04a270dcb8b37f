package dev.weir.cli.options;

import dev.weir.atproto.identity.HttpDidResolver;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads values as people type them. Each throws an {@link IllegalArgumentException} that says what it expected. */
public final class Parsers {
    private static final int MAX_PORT = 65_535;

    private Parsers() {}

    public static boolean truth(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw unexpected(text, "true or false");
        };
    }

    public static long whole(String text, long least, long most) {
        try {
            long number = Long.parseLong(text);
            if (number >= least && number <= most) {
                return number;
            }
            throw new NumberFormatException();
        } catch (NumberFormatException e) {
            throw unexpected(text, "a whole number from " + least + (most == Long.MAX_VALUE ? " up" : " to " + most));
        }
    }

    public static double decimal(String text, long most) {
        if (!text.matches("\\d{1,12}(\\.\\d{1,6})?") || Double.parseDouble(text) > most) {
            throw unexpected(text, "a number from 0 to " + most);
        }
        return Double.parseDouble(text);
    }

    public static int port(String text) {
        return (int) whole(text, 0, MAX_PORT);
    }

    public static <E extends Enum<E>> Function<String, E> oneOf(Class<E> type) {
        List<E> choices = List.of(type.getEnumConstants());
        return text -> choices.stream()
                .filter(choice -> choice.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> unexpected(
                        text,
                        choices.stream()
                                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                                .collect(Collectors.joining(", ", "one of ", ""))));
    }

    /** A URL of one of these schemes, to which paths can be added. */
    public static Function<String, URI> baseUrl(String... schemes) {
        return text -> {
            try {
                URI url = new URI(text);
                String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
                if (url.getRawUserInfo() != null) {
                    throw new IllegalArgumentException("the URL may not hold a user name or a password");
                }
                if (!List.of(schemes).contains(scheme)
                        || url.getHost() == null
                        || url.getPort() == 0
                        || url.getPort() > MAX_PORT) {
                    throw new URISyntaxException(text, "no server is named");
                }
                if (url.getRawQuery() != null || url.getRawFragment() != null) {
                    throw unexpected(text, "a base URL, without ? or #");
                }
                return URI.create(scheme + "://" + url.getRawAuthority()
                        + url.getRawPath().replaceFirst("/+$", ""));
            } catch (URISyntaxException e) {
                throw unexpected(text, "a URL such as " + schemes[0] + "://HOST or " + schemes[1] + "://HOST:PORT");
            }
        };
    }

    /** A handle or a DID, by itself or after {@code at://}. */
    public static AtIdentifier account(String text) {
        AtUri uri = AtUri.parseTyped(text);
        if (uri.collection() != null) {
            throw unexpected(text, "a handle or a DID");
        }
        return uri.authority();
    }

    /** A number of bytes, with or without a unit. K, M and G are powers of 1,024 however they are spelled. */
    public static long size(String text, long most) {
        Matcher size = Pattern.compile("(?i)(\\d{1,9}) ?(?:([kmg])i?)?b?").matcher(text);
        long bytes = !size.matches()
                ? 0
                : Long.parseLong(size.group(1))
                        << (size.group(2) == null
                                ? 0
                                : 10 * (1 + "kmg".indexOf(size.group(2).toLowerCase(Locale.ROOT))));
        if (bytes < 1 || bytes > most) {
            throw unexpected(text, "a size such as 256MiB, of at most " + (most >> 30) + "GiB");
        }
        return bytes;
    }

    /** Whole seconds or minutes, up to an hour. A bare number is seconds. */
    public static Duration time(String text, int leastSeconds) {
        Matcher time = Pattern.compile("(?i)(\\d{1,6}) ?(?:s|sec|(m|min))?").matcher(text);
        long seconds = time.matches() ? Long.parseLong(time.group(1)) * (time.group(2) == null ? 1 : 60) : -1;
        if (seconds < leastSeconds || seconds > Duration.ofHours(1).toSeconds()) {
            throw unexpected(text, "a time such as 30s or 2m, from " + leastSeconds + "s to 60m");
        }
        return Duration.ofSeconds(seconds);
    }

    public static InetAddress host(String text) {
        try {
            return InetAddress.getByName(text);
        } catch (UnknownHostException e) {
            throw unexpected(text, "an address of this machine, such as 127.0.0.1 or 0.0.0.0");
        }
    }

    /** A shell leaves the tilde alone in {@code --data=~/weir} and in a settings file, so it is expanded here. */
    public static Path path(String text) {
        return Path.of(
                text.equals("~") || text.startsWith("~/") ? System.getProperty("user.home") + text.substring(1) : text);
    }

    public static Path readableFile(String text) {
        Path file = path(text);
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new IllegalArgumentException(Quoting.quote(text)
                    + (Files.isDirectory(file)
                            ? " is a folder. Name the files in it"
                            : " is not a file that can be read"));
        }
        return file;
    }

    private static IllegalArgumentException unexpected(String text, String expected) {
        return new IllegalArgumentException(Quoting.quote(text) + " is not " + expected);
    }

    /** People copy a service's DID with its fragment, or from a record key, which has a bare colon before a port. */
    public static Did serviceDid(String text) {
        Did did = new Did(text.replaceFirst("^at://", "")
                .replaceFirst("#.*", "")
                .replaceFirst("^(did:web:[^:]+):(\\d+)$", "$1%3A$2"));
        if (HttpDidResolver.locate(did, URI.create("https://plc.invalid")) == null) {
            throw new IllegalArgumentException(
                    Quoting.quote(text) + " is neither a did:plc nor a did:web with a bare host name");
        }
        return did;
    }
}
