package dev.weir.atproto.syntax;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An AT-URI as people and records write it: it may name its account by handle, and may stop after the account or the
 * collection. {@link RecordUri} is the exact kind. Spec: https://atproto.com/specs/at-uri-scheme
 */
public record AtUri(
        AtIdentifier authority,
        @Nullable Nsid collection,
        @Nullable RecordKey rkey) {
    static final String SCHEME = "at://";

    public static AtUri parse(String text) {
        return tryParse(text).orElseThrow(() -> new SyntaxException("an AT-URI", text, "at://ACCOUNT/COLLECTION/RKEY"));
    }

    /** Reads what a person types: an AT-URI, or an account by itself, with or without spaces, an {@code @} or a last slash. */
    public static AtUri parseTyped(String typed) {
        String text = typed.strip();
        return text.startsWith(SCHEME)
                ? parse(text.replaceFirst("/$", ""))
                : new AtUri(AtIdentifier.parseTyped(text), null, null);
    }

    public static Optional<AtUri> tryParse(String text) {
        if (!text.startsWith(SCHEME)) {
            return Optional.empty();
        }
        String[] parts = text.substring(SCHEME.length()).split("/", 3);
        try {
            return Optional.of(new AtUri(
                    AtIdentifier.parse(parts[0]),
                    parts.length > 1 ? new Nsid(parts[1]) : null,
                    parts.length > 2 ? new RecordKey(parts[2]) : null));
        } catch (SyntaxException e) {
            return Optional.empty();
        }
    }

    public static boolean isValid(String text) {
        return tryParse(text).isPresent();
    }

    /** The record that this names, if it names one and does so by DID. */
    public Optional<RecordUri> asRecord() {
        return authority instanceof Did did && collection != null && rkey != null
                ? Optional.of(new RecordUri(did, new RepoPath(collection, rkey)))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return SCHEME + authority + (collection == null ? "" : "/" + collection) + (rkey == null ? "" : "/" + rkey);
    }
}
