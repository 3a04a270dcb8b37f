package dev.weir.sandbox.clients;

import com.nimbusds.jose.jwk.JWKSet;
import dev.weir.sandbox.world.Neighbours;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An OAuth client whose metadata is in order.
 *
 * @param scopes all that it may ask for, as it spells them
 * @param keys null for a public client
 * @param trust null unless the operator has listed it
 */
public record Client(
        String id,
        List<URI> redirects,
        List<String> scopes,
        boolean mayRefresh,
        @Nullable JWKSet keys,
        @Nullable Trust trust) {
    public static final String SCOPE_SYNTAX = "words of printable ASCII, with no \" or \\, and one space between them";

    /** All that a development client's id has before its parameters. */
    static final String DEVELOPMENT = "http://localhost";

    /** What a client says of itself, which counts only if it is trusted. */
    public record Trust(@Nullable String name, @Nullable URI logo, boolean skipsConsentAtSignUp) {}

    /** Whether it is what {@link #SCOPE_SYNTAX} says. */
    public static boolean isScope(String text) {
        return Stream.of(text.split(" ", -1)).allMatch(word -> word.matches("[!#-\\[\\]-~]+"));
    }

    static boolean isDevelopment(String id) {
        return id.matches("(?s)" + DEVELOPMENT + "/?(\\?.*)?");
    }

    /** Its id, without the parameters of a development client. */
    public String address() {
        return isDevelopment(id) ? DEVELOPMENT : id;
    }

    public boolean isConfidential() {
        return keys != null;
    }

    /** Anybody can pose as any other client, so that one must be allowed anew each time. */
    public boolean isRemembered() {
        return isConfidential() || trust != null;
    }

    /** Any port will do on loopback, where the client has declared none. */
    public boolean allowsRedirect(URI asked) {
        return redirects.stream()
                .anyMatch(declared -> declared.toString().equals(asked.toString())
                        || (Neighbours.isLocal(declared)
                                && Neighbours.isLocal(asked)
                                && (declared.getPort() < 0 || declared.getPort() == asked.getPort())
                                && withoutPort(declared).equals(withoutPort(asked))));
    }

    private static List<@Nullable String> withoutPort(URI url) {
        return Arrays.asList(
                url.getRawUserInfo(),
                url.getHost(),
                url.getRawPath().isEmpty() ? "/" : url.getRawPath(),
                url.getRawQuery(),
                url.getRawFragment());
    }
}
