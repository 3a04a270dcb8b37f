package dev.weir.atproto.syntax;

import java.time.Instant;

/** A timestamp identifier; text order is time order. Spec: https://atproto.com/specs/tid */
public record Tid(String value) implements Comparable<Tid> {
    private static final String DIGITS = "234567abcdefghijklmnopqrstuvwxyz";
    private static final int LENGTH = 13;
    private static final int CLOCK_ID_BITS = 10;

    public Tid {
        if (!isValid(value)) {
            throw new SyntaxException("a TID", value, "13 characters from 2-7 and a-z, the first at most j");
        }
    }

    public static boolean isValid(String text) {
        if (text.length() != LENGTH || text.charAt(0) > 'j') {
            return false;
        }
        for (int i = 0; i < LENGTH; i++) {
            char c = text.charAt(i);
            if ((c < '2' || c > '7') && (c < 'a' || c > 'z')) {
                return false;
            }
        }
        return true;
    }

    /** The first TID of the microsecond that holds {@code time}. */
    public static Tid at(Instant time) {
        return ofBits(Datetimes.toMicros(time) << CLOCK_ID_BITS);
    }

    /** The TID for {@code time}, or the nearest later one that is after this. */
    public Tid next(Instant time) {
        Tid candidate = at(time);
        return candidate.isAfter(this) ? candidate : ofBits(bits() + (1L << CLOCK_ID_BITS));
    }

    public boolean isAfter(Tid other) {
        return compareTo(other) > 0;
    }

    public Instant instant() {
        return Datetimes.ofMicros(bits() >>> CLOCK_ID_BITS);
    }

    private long bits() {
        long bits = 0;
        for (int i = 0; i < LENGTH; i++) {
            bits = bits << 5 | DIGITS.indexOf(value.charAt(i));
        }
        return bits;
    }

    private static Tid ofBits(long bits) {
        char[] text = new char[LENGTH];
        for (int i = 0; i < LENGTH; i++) {
            text[i] = DIGITS.charAt((int) (bits >>> (5 * (LENGTH - 1 - i))) & 31);
        }
        return new Tid(new String(text));
    }

    @Override
    public int compareTo(Tid other) {
        return value.compareTo(other.value);
    }

    @Override
    public String toString() {
        return value;
    }
}
