package dev.weir.storage.keys;

/** A ciphertext cannot be opened. The message quotes none of it. */
public final class SealException extends Exception {
    private final boolean lacksKey;

    SealException(String message, boolean lacksKey) {
        super(message);
        this.lacksKey = lacksKey;
    }

    /** If true, the ciphertext may be sound, and opens again once the right secret file is back. So keep it. */
    public boolean lacksKey() {
        return lacksKey;
    }
}
