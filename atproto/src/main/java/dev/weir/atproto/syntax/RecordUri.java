package dev.weir.atproto.syntax;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The one permanent address of a record: {@code at://DID/COLLECTION/RKEY}. It keeps its text, since on its way to a row
 * it is a key, a column and a parameter a dozen times.
 */
public final class RecordUri {
    private final Did did;
    private final RepoPath path;
    private final String text;

    public RecordUri(Did did, RepoPath path) {
        this(
                did,
                path,
                AtUri.SCHEME
                        + did.value()
                        + '/'
                        + path.collection().value()
                        + '/'
                        + path.rkey().value());
    }

    private RecordUri(Did did, RepoPath path, String text) {
        this.did = did;
        this.path = path;
        this.text = text;
    }

    public static RecordUri parse(String text) {
        return tryParse(text)
                .orElseThrow(() -> new SyntaxException("a record's AT-URI", text, "at://DID/COLLECTION/RKEY"));
    }

    public static Optional<RecordUri> tryParse(String text) {
        int slash = text.indexOf('/', AtUri.SCHEME.length());
        if (slash < 0 || !text.startsWith(AtUri.SCHEME)) {
            return Optional.empty();
        }
        try {
            return Optional.of(new RecordUri(
                    new Did(text.substring(AtUri.SCHEME.length(), slash)),
                    RepoPath.parse(text.substring(slash + 1)),
                    text));
        } catch (SyntaxException e) {
            return Optional.empty();
        }
    }

    public Did did() {
        return did;
    }

    public RepoPath path() {
        return path;
    }

    public Nsid collection() {
        return path.collection();
    }

    public RecordKey rkey() {
        return path.rkey();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RecordUri that && text.equals(that.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
