package dev.weir.atproto.sync;

import java.util.Locale;

/** The kinds of message on {@code com.atproto.sync.subscribeRepos}. */
public enum FrameType {
    COMMIT,
    SYNC,
    IDENTITY,
    ACCOUNT,
    INFO,
    ERROR,
    /** A kind from a later version of the protocol, or a frame whose header cannot be read. */
    UNKNOWN;

    static FrameType ofHeader(long op, String tag) {
        if (op != 1) {
            return op == -1 ? ERROR : UNKNOWN;
        }
        return switch (tag) {
            case "#commit" -> COMMIT;
            case "#sync" -> SYNC;
            case "#identity" -> IDENTITY;
            case "#account" -> ACCOUNT;
            case "#info" -> INFO;
            default -> UNKNOWN;
        };
    }

    public boolean concernsAnAccount() {
        return this == COMMIT || this == SYNC || this == IDENTITY || this == ACCOUNT;
    }

    /** The name in metrics and, after a {@code #}, in a frame's header. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
