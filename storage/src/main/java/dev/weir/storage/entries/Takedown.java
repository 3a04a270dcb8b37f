package dev.weir.storage.entries;

import dev.weir.atproto.labels.Subject;
import java.net.URI;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The operator's order to hide something. */
public record Takedown(String reason, Instant time) {
    /**
     * What is hidden.
     *
     * @param name a record's AT-URI, a DID, or the host of a PDS, with its port unless that is 80 or 443
     */
    public record Target(String name) {
        public static Target of(Subject subject) {
            return new Target(subject.toString());
        }

        /** It is the same for every spelling of the address. */
        public static Target ofPds(URI url) {
            String host = url.getHost().toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
            return new Target(Set.of(-1, 80, 443).contains(url.getPort()) ? host : host + ':' + url.getPort());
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

        /** As a command takes it: the bare name of a host could be somebody's handle. */
        public String typed() {
            return subject().isPresent() ? name : "https://" + name;
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
