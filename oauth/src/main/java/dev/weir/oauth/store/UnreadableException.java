package dev.weir.oauth.store;

/** This instance cannot use something that is stored. Another may, with other keys or a newer Weir, so it is kept. */
public final class UnreadableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnreadableException(String reason) {
        super(reason, null, false, false);
    }
}
