package dev.weir.queryapi.blobs;

import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The part of a body that a {@code Range} header asks for. It is empty if that lies past the end. Spec: RFC 9110, 14. */
record ByteRange(long start, long length) {
    private static final Pattern SINGLE = Pattern.compile("(?i)bytes\\s*=\\s*(\\d*)\\s*-\\s*(\\d*)");
    private static final BigInteger LARGEST = BigInteger.valueOf(Long.MAX_VALUE - 1);

    /** Nothing for a header that is to be ignored: a malformed one, or one with several ranges. */
    static Optional<ByteRange> parse(String header, long size) {
        Matcher range = SINGLE.matcher(header.strip());
        if (!range.matches() || (range.group(1).isEmpty() && range.group(2).isEmpty())) {
            return Optional.empty();
        } else if (range.group(1).isEmpty()) {
            long length = Math.min(number(range.group(2)), size);
            return Optional.of(new ByteRange(size - length, length));
        }
        long first = number(range.group(1));
        long last = range.group(2).isEmpty() ? LARGEST.longValue() : number(range.group(2));
        return last < first
                ? Optional.empty()
                : Optional.of(new ByteRange(first, Math.max(0, Math.min(last + 1, size) - first)));
    }

    private static long number(String digits) {
        return new BigInteger(digits).min(LARGEST).longValue();
    }
}
