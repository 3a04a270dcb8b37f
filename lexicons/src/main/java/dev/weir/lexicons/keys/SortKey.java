package dev.weir.lexicons.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Value;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * An order of any number of keys, folded into one column of bytes. Mixed directions and absent values then cost a
 * query nothing: every order is one index scan, and every cursor one row comparison.
 */
public record SortKey(String column, List<Term> terms) implements Key {
    /** Texts that agree this far count as tied. */
    private static final int TEXT_BYTES = 256;

    /** One key of an order. */
    public record Term(Key key, boolean descending) {}

    /** The direction in which the column is read, and so the direction of ties: that of the last term. */
    public boolean descending() {
        return terms.get(terms.size() - 1).descending();
    }

    @Override
    public KeyType type() {
        return KeyType.ORDER;
    }

    @Override
    public List<Value> all(Facts facts) {
        return List.of(of(facts));
    }

    @Override
    public int maxBytes() {
        return terms.stream()
                .mapToInt(term -> 2 + (term.key().type().sqlType() == SqlType.TEXT ? TEXT_BYTES : 8))
                .sum();
    }

    @Override
    public Bytes of(Facts facts) {
        ByteArrayOutputStream sortKey = new ByteArrayOutputStream();
        for (Term term : terms) {
            Value value = term.key().of(facts);
            sortKey.write((value == null) == descending() ? 0 : 1); // absent values come last either way
            if (value != null) {
                int flip = term.descending() == descending() ? 0 : 0xff;
                for (byte next : ascendingBytes(value)) {
                    sortKey.write(next ^ flip);
                }
            }
        }
        return Bytes.wrap(sortKey.toByteArray());
    }

    private static byte[] ascendingBytes(Value key) {
        if (key instanceof Value.Text text) {
            byte[] utf8 = text.value().getBytes(UTF_8);
            byte[] ended = Arrays.copyOf(utf8, Math.min(utf8.length, TEXT_BYTES) + 1);
            ended[ended.length - 1] = 0; // no key holds a zero, so a prefix sorts first
            return ended;
        }
        return key instanceof Value.Int number
                ? ByteBuffer.allocate(Long.BYTES)
                        .putLong(number.value() ^ Long.MIN_VALUE)
                        .array()
                : new byte[] {(byte) (((Value.Bool) key).value() ? 1 : 0)};
    }
}
