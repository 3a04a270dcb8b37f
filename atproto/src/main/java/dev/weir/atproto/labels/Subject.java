package dev.weir.atproto.labels;

import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a label is about: an account, or one of its records.
 *
 * @param path null for the account itself
 */
public record Subject(Did did, @Nullable RepoPath path) {
    /** More than any record of an account that can be resolved has, and little enough for an index. */
    public static final int MAX_LENGTH = 1200;

    public static Subject of(Did account) {
        return new Subject(account, null);
    }

    public static Subject of(RecordUri record) {
        return new Subject(record.did(), record.path());
    }

    /** Reads a DID, with or without {@code at://}, or the AT-URI of a record that names its account by DID. */
    public static Optional<Subject> tryParse(String text) {
        return AtUri.tryParse(text.startsWith("did:") && Did.isValid(text) ? "at://" + text : text)
                .filter(uri -> text.length() <= MAX_LENGTH)
                .flatMap(uri -> uri.collection() == null && uri.authority() instanceof Did did
                        ? Optional.of(of(did))
                        : uri.asRecord().map(Subject::of));
    }

    public Optional<RecordUri> asRecord() {
        return Optional.ofNullable(path).map(found -> new RecordUri(did, found));
    }

    @Override
    public String toString() {
        return path == null ? did.value() : new RecordUri(did, path).toString();
    }
}
