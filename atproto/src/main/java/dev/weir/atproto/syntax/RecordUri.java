package dev.weir.atproto.syntax;

/** The one permanent address of a record: {@code at://DID/COLLECTION/RKEY}. */
public record RecordUri(Did did, RepoPath path) {
    public static RecordUri parse(String text) {
        return AtUri.tryParse(text)
                .flatMap(AtUri::asRecord)
                .orElseThrow(() -> new SyntaxException("a record's AT-URI", text, "at://DID/COLLECTION/RKEY"));
    }

    public Nsid collection() {
        return path.collection();
    }

    public RecordKey rkey() {
        return path.rkey();
    }

    @Override
    public String toString() {
        return AtUri.SCHEME
                + did.value()
                + '/'
                + path.collection().value()
                + '/'
                + path.rkey().value();
    }
}
