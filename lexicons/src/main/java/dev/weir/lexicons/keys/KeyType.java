package dev.weir.lexicons.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.temporal.ChronoUnit.DAYS;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.lexicons.search.Folding;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What kind of thing a key is. It decides how values are stored and compared, and how a parameter is read. */
public enum KeyType {
    TEXT(SqlType.TEXT),
    DID(SqlType.TEXT),
    AT_URI(SqlType.TEXT),
    INTEGER(SqlType.BIGINT),
    BOOLEAN(SqlType.BOOLEAN),
    /** Held as microseconds since 1970. */
    TIME(SqlType.TIMESTAMPTZ),
    /** An object, an array, a blob or bytes, of which a condition can only ask whether it is there. */
    PRESENCE(SqlType.BOOLEAN),
    /** Where a lexicon gives no one type: a string as it is, and an integer or a boolean as it is written. */
    UNTYPED(SqlType.TEXT),
    /** Text without its letter case. */
    CASELESS(SqlType.TEXT),
    /** The day of a time in UTC, as {@code 2026-01-31}. */
    DAY(SqlType.TEXT),
    /** A web address, as {@link Addresses} has it. */
    URL(SqlType.TEXT),
    /** That of a {@link SortKey}. */
    ORDER(SqlType.BYTEA);

    /** PostgreSQL writes this day as the 29th of February 1 BC, which its driver takes for no date. */
    private static final LocalDate UNREADABLE_DAY = LocalDate.of(0, 2, 29);

    private final SqlType sqlType;

    KeyType(SqlType sqlType) {
        this.sqlType = sqlType;
    }

    public SqlType sqlType() {
        return sqlType;
    }

    /** Whether it may hold any text. */
    public boolean isText() {
        return this == TEXT || this == UNTYPED;
    }

    /** A record's value as a key of this type: a text, an integer or a boolean. Null if it is of another type. */
    public @Nullable Value normalize(@Nullable Value value) {
        return switch (this) {
            case TEXT, DID, AT_URI -> asText(value) instanceof Value.Text text ? encode(text.value()) : null;
            case UNTYPED ->
                value instanceof Value.Int || value instanceof Value.Bool
                        ? new Value.Text(DataJson.toText(value))
                        : TEXT.normalize(value);
            case INTEGER -> value instanceof Value.Int ? value : null;
            case BOOLEAN -> value instanceof Value.Bool ? value : null;
            case TIME ->
                value instanceof Value.Text text
                        ? Datetimes.tryParse(text.value()).map(KeyType::ofTime).orElse(null)
                        : null;
            case PRESENCE -> value == null ? null : new Value.Bool(true);
            case CASELESS -> asText(value) instanceof Value.Text text ? encode(Folding.ofCase(text.value())) : null;
            case DAY ->
                value instanceof Value.Int micros
                        ? new Value.Text(LocalDate.ofInstant(Datetimes.ofMicros(micros.value()), ZoneOffset.UTC)
                                .toString())
                        : value;
            case URL -> asText(value) instanceof Value.Text text ? encode(Addresses.ofUrl(text.value())) : null;
            case ORDER -> value;
        };
    }

    private static Value ofTime(Instant time) {
        boolean isUnreadable = LocalDate.ofInstant(time, ZoneOffset.UTC).equals(UNREADABLE_DAY);
        return new Value.Int(isUnreadable ? Datetimes.toMicros(time.truncatedTo(DAYS)) - 1 : Datetimes.toMicros(time));
    }

    static @Nullable Value encode(@Nullable String text) {
        return text == null ? null : new Value.Text(KeyText.encode(text));
    }

    /** A strong ref means its URI, and a link its CID. */
    public static @Nullable Value asText(@Nullable Value value) {
        if (value instanceof Cid cid) {
            return new Value.Text(cid.toString());
        }
        Value inner = value instanceof MapValue ref ? ref.get("uri") : value;
        return inner instanceof Value.Text ? inner : null;
    }

    /** Orders two keys of one type as PostgreSQL orders their columns. */
    static int compare(Value a, Value b) {
        if (a instanceof Value.Text text) {
            return Arrays.compareUnsigned(
                    text.value().getBytes(UTF_8), ((Value.Text) b).value().getBytes(UTF_8));
        }
        return a instanceof Value.Int number
                ? Long.compare(number.value(), ((Value.Int) b).value())
                : Boolean.compare(((Value.Bool) a).value(), ((Value.Bool) b).value());
    }
}
