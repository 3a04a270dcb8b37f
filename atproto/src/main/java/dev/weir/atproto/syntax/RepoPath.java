package dev.weir.atproto.syntax;

import static java.nio.charset.StandardCharsets.US_ASCII;

/** Where a record stands in a repository: {@code COLLECTION/RKEY}. */
public record RepoPath(Nsid collection, RecordKey rkey) {
    public static RepoPath parse(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            throw new SyntaxException("a repository path", text, "COLLECTION/RKEY");
        }
        return new RepoPath(new Nsid(text.substring(0, slash)), new RecordKey(text.substring(slash + 1)));
    }

    /** The key of this path in the repository's tree. */
    public byte[] treeKey() {
        return toString().getBytes(US_ASCII);
    }

    @Override
    public String toString() {
        return collection.value() + '/' + rkey.value();
    }
}
