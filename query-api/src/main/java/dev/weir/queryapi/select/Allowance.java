package dev.weir.queryapi.select;

import dev.weir.atproto.data.Bytes;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The bytes of records that one answer may take. Any stranger can publish records of a megabyte each. */
public final class Allowance {
    /** Room for a record of the largest size with three others embedded. */
    static final int MAX_LOADED = 4 * 1024 * 1024;

    /** A record that is loaded once can be shown many times. */
    private static final long MAX_SHOWN = 4L * MAX_LOADED;

    private int left = MAX_LOADED;

    /** An answer would take more. */
    public static final class ExceededException extends RuntimeException {
        ExceededException() {
            super(
                    "The answer would hold more than " + (MAX_LOADED >> 20)
                            + " MiB of records. Ask for fewer, or give the links a limit in the app.",
                    null,
                    false,
                    false);
        }
    }

    /** Tries with {@code count} rows, and with half as many each time that is too much, down to one. */
    public static <T> T forAsManyAsFit(int count, IntFunction<T> load) {
        for (int tried = count; ; tried /= 2) {
            try {
                return load.apply(tried);
            } catch (ExceededException e) {
                if (tried <= 1) {
                    throw e;
                }
            }
        }
    }

    Allowance copy() {
        Allowance copy = new Allowance();
        copy.left = left;
        return copy;
    }

    int left() {
        return left;
    }

    /** The block is null where PostgreSQL has held it back, because it is past what was {@link #left}. */
    Bytes take(byte @Nullable [] block) {
        if (block == null) {
            throw new ExceededException();
        }
        left -= block.length;
        return Bytes.wrap(block);
    }

    /** For records that were not read from PostgreSQL. */
    void take(int bytes) {
        left -= bytes;
        if (left < 0) {
            throw new ExceededException();
        }
    }

    static void checkShown(long bytes) {
        if (bytes > MAX_SHOWN) {
            throw new ExceededException();
        }
    }
}
