package dev.weir.atproto.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.syntax.Quoting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads DAG-CBOR item by item, without copying byte strings. It refuses what the format forbids: numbers that are not
 * in their shortest form, indefinite lengths, floats, tags other than links, and text that is not UTF-8. Every refusal
 * is a {@link DataException}.
 */
public final class CborReader {
    static final int UNSIGNED = 0;
    static final int NEGATIVE = 1;
    static final int BYTES = 2;
    static final int TEXT = 3;
    static final int ARRAY = 4;
    static final int MAP = 5;
    static final int TAG = 6;
    static final int LINK_TAG = 42;
    static final int FALSE = 0xf4;
    static final int TRUE = 0xf5;
    static final int NULL = 0xf6;

    private static final int MAX_DEPTH = 128;
    private static final int MAX_ITEMS = 131_072;
    private static final int MAX_KEY_BYTES = 8192;
    private static final List<String> TYPE_NAMES =
            List.of("an integer", "an integer", "bytes", "a string", "an array", "a map", "a link", "a simple value");

    private final byte[] array;
    private final int end;
    private int position;

    public CborReader(Bytes source) {
        array = source.array;
        position = source.offset;
        end = source.offset + source.length();
    }

    /** The number of entries in the map that starts here. */
    public int readMapSize() {
        return readLength(MAP);
    }

    public int readArraySize() {
        return readLength(ARRAY);
    }

    public long readLong() {
        boolean negative = peek() >>> 5 == NEGATIVE;
        long magnitude = readHead(negative ? NEGATIVE : UNSIGNED);
        if (magnitude < 0) {
            throw new DataException("an integer does not fit in 64 signed bits");
        }
        return negative ? -1 - magnitude : magnitude;
    }

    public boolean readBoolean() {
        int head = peek();
        if (head != TRUE && head != FALSE) {
            throw unexpected("a boolean");
        }
        position++;
        return head == TRUE;
    }

    /** Moves past a null, if one comes next. */
    public boolean readNull() {
        boolean isNull = peek() == NULL;
        position += isNull ? 1 : 0;
        return isNull;
    }

    public Bytes readBytes() {
        return take(readLength(BYTES));
    }

    public String readText() {
        return decodeText(take(readLength(TEXT)));
    }

    /** Moves past a text of this one ASCII letter, if that comes next. */
    public boolean readLetter(char letter) {
        boolean isNext = end - position >= 2 && array[position] == (TEXT << 5 | 1) && array[position + 1] == letter;
        position += isNext ? 2 : 0;
        return isNext;
    }

    public Cid readLink() {
        if (readHead(TAG) != LINK_TAG) {
            throw new DataException("the only tag allowed is 42, a link");
        }
        Bytes content = readBytes();
        if (content.length() == 0 || content.get(0) != 0) {
            throw new DataException("a link does not start with a zero byte");
        }
        return Cid.decode(content.slice(1, content.length()));
    }

    /** Reads a whole value, and also checks that each map's keys are sorted and distinct. */
    public Value readValue() {
        return readValue(0);
    }

    /** Moves past one value of any depth and of any CBOR type, floats included. For fields that nobody reads. */
    public void skip() {
        for (long pending = 1; pending > 0; pending--) {
            int type = peek() >>> 5;
            switch (type) {
                case BYTES, TEXT -> take(readLength(type));
                case ARRAY -> pending += readLength(type);
                case MAP -> pending += 2L * readLength(type);
                default -> {
                    readArgument();
                    pending += type == TAG ? 1 : 0;
                }
            }
        }
    }

    /** Moves past one value as {@link #skip} does, and returns its bytes. */
    public Bytes readEncoded() {
        int start = position;
        skip();
        return new Bytes(array, start, position - start);
    }

    public void expectEnd() {
        if (position != end) {
            throw new DataException((end - position) + " bytes follow the value");
        }
    }

    private Value readValue(int depth) {
        int head = peek();
        return switch (head >>> 5) {
            case UNSIGNED, NEGATIVE -> new Value.Int(readLong());
            case BYTES -> readBytes();
            case TEXT -> new Value.Text(readText());
            case ARRAY -> readArray(depth + 1);
            case MAP -> readMap(depth + 1);
            case TAG -> readLink();
            default -> {
                if (head >= 0xf9 && head <= 0xfb) {
                    throw new DataException("floats are not allowed");
                }
                yield readNull() ? Value.Null.NULL : new Value.Bool(readBoolean());
            }
        };
    }

    private Value readArray(int depth) {
        int size = checkContainer(readArraySize(), depth);
        List<Value> items = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            items.add(readValue(depth));
        }
        return new Value.Array(items);
    }

    private Value readMap(int depth) {
        int size = checkContainer(readMapSize(), depth);
        Map<String, Value> fields = new LinkedHashMap<>();
        Bytes previous = null;
        for (int i = 0; i < size; i++) {
            Bytes key = take(readLength(TEXT));
            if (key.length() > MAX_KEY_BYTES) {
                throw new DataException("a map key is longer than " + MAX_KEY_BYTES + " bytes");
            }
            if (previous != null && DagCbor.compareKeys(previous, key) >= 0) {
                throw new DataException("map key " + Quoting.quote(decodeText(key)) + " is repeated or out of order");
            }
            fields.put(decodeText(key), readValue(depth));
            previous = key;
        }
        return new MapValue(fields);
    }

    private static int checkContainer(int size, int depth) {
        if (depth > MAX_DEPTH) {
            throw new DataException("values are nested more than " + MAX_DEPTH + " deep");
        }
        if (size > MAX_ITEMS) {
            throw new DataException("an array or map has more than " + MAX_ITEMS + " items");
        }
        return size;
    }

    private static String decodeText(Bytes utf8) {
        String text = new String(utf8.array, utf8.offset, utf8.length(), UTF_8);
        // The fast decoder writes U+FFFD for bad input, so only text that holds one needs a second look.
        if (text.indexOf(0xfffd) >= 0 && !Bytes.wrap(text.getBytes(UTF_8)).equals(utf8)) {
            throw new DataException("a string is not valid UTF-8");
        }
        return text;
    }

    /** Every item takes at least a byte, so no honest length is greater than what is left. */
    private int readLength(int type) {
        long length = readHead(type);
        if (length < 0 || length > end - position) {
            throw cutShort();
        }
        return (int) length;
    }

    private long readHead(int type) {
        int head = peek();
        if (head >>> 5 != type) {
            throw unexpected(TYPE_NAMES.get(type));
        }
        if ((head & 31) < 24) {
            position++;
            return head & 31;
        }
        long argument = readArgument();
        if ((head & 31) != CborWriter.sizeCode(argument)) {
            throw new DataException("a number or length is not in its shortest form");
        }
        return argument;
    }

    private long readArgument() {
        int code = array[position++] & 31;
        if (code < 24) {
            return code;
        }
        if (code > 27) {
            throw new DataException("indefinite lengths are not allowed");
        }
        long argument = 0;
        for (int left = 1 << (code - 24); left > 0; left--) {
            argument = argument << 8 | peek();
            position++;
        }
        return argument;
    }

    private Bytes take(int length) {
        position += length;
        return new Bytes(array, position - length, length);
    }

    private int peek() {
        if (position >= end) {
            throw cutShort();
        }
        return array[position] & 0xff;
    }

    private DataException unexpected(String wanted) {
        return new DataException("expected " + wanted + ", found " + TYPE_NAMES.get(peek() >>> 5));
    }

    private static DataException cutShort() {
        return new DataException("the CBOR is cut short");
    }
}
