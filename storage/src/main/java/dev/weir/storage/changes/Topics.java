package dev.weir.storage.changes;

/**
 * What a change is about, in one number: a hash of a source, which is a collection, and a hash of a DID, URI or handle that
 * the changed row has. A collision can only wake a subscription in vain.
 */
public final class Topics {
    /** The half of a topic that stands for any source, or any name. */
    public static final int ANY = 0;

    public static final long EVERYTHING = 0;

    /** The source of changes to an account itself: its handle, status and labels. */
    public static final String ACCOUNTS = "accounts";

    private Topics() {}

    public static long of(String source, String name) {
        return ofAll(source) | Integer.toUnsignedLong(hash(name));
    }

    public static long ofAll(String source) {
        return (long) hash(source) << Integer.SIZE;
    }

    static long ofAnySource(String name) {
        return Integer.toUnsignedLong(hash(name));
    }

    public static int sourceOf(long topic) {
        return (int) (topic >> Integer.SIZE);
    }

    public static int nameOf(long topic) {
        return (int) topic;
    }

    /** The Java language fixes its value, so all processes agree. */
    public static int hash(String text) {
        return text.hashCode();
    }
}
