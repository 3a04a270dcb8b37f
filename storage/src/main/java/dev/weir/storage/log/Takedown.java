package dev.weir.storage.log;

import dev.weir.atproto.labels.Subject;
import java.net.URI;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;

/** The operator's order to hide something. */
public record Takedown(String reason, Instant time) {
    /**
     * What is hidden.
     *
     * @param name a record's AT-URI, a DID, or the host of a PDS, with its port unless that is the usual one
     */
    public record Target(String name) {
        public static Target of(Subject subject) {
            return new Target(subject.toString());
        }

        /** It is the same for every spelling of the address. */
        public static Target ofPds(URI url) {
            int usualPort = "http".equalsIgnoreCase(url.getScheme()) ? 80 : 443;
            String host = url.getHost().toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
            return new Target(url.getPort() < 0 || url.getPort() == usualPort ? host : host + ':' + url.getPort());
        }

        /** Empty for a host. */
        public Optional<Subject> subject() {
            return Subject.tryParse(name);
        }

        /** One of {@code record}, {@code account} and {@code host}. */
        public String kind() {
            return subject()
                    .map(subject -> subject.path() == null ? "account" : "record")
                    .orElse("host");
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
