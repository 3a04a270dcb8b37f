package dev.weir.queryapi.sql;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.lexicons.keys.SqlType;
import dev.weir.storage.postgres.Sql;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A piece of SQL, with a value for each of its question marks. */
public record Fragment(String text, List<Bound> values) {
    /** A value, and what to call it where the statement is shown to people. */
    public record Bound(String label, @Nullable Object value) {}

    private static final String PLACE = "%s";

    /** Fills each {@code %s} with a fragment, or with SQL that holds no value, such as a name. */
    public static Fragment of(String template, Object... parts) {
        StringBuilder text = new StringBuilder();
        List<Bound> values = new ArrayList<>();
        int done = 0;
        for (Object part : parts) {
            int place = template.indexOf(PLACE, done);
            text.append(template, done, place);
            if (part instanceof Fragment fragment) {
                text.append(fragment.text);
                values.addAll(fragment.values);
            } else {
                text.append(part);
            }
            done = place + PLACE.length();
        }
        return new Fragment(text.append(template, done, template.length()).toString(), values);
    }

    static Fragment join(String separator, List<Fragment> parts) {
        return of(String.join(separator, Collections.nCopies(parts.size(), PLACE)), parts.toArray());
    }

    static Fragment bind(String label, @Nullable Object value, String type) {
        return new Fragment("?::" + type, List.of(new Bound(label, value)));
    }

    /** A key in the form that {@link KeyType#normalize} gives. */
    static Fragment bind(String label, @Nullable Value key, SqlType type) {
        Object value = key == null
                ? null
                : switch (type) {
                    case BIGINT -> ((Value.Int) key).value();
                    case BOOLEAN -> ((Value.Bool) key).value();
                    case TIMESTAMPTZ -> Datetimes.ofMicros(((Value.Int) key).value());
                    case BYTEA -> ((Bytes) key).toArray();
                    case NUMERIC -> new BigDecimal(((Value.Text) key).value());
                    default -> ((Value.Text) key).value();
                };
        return bind(label, value, type.name().toLowerCase(Locale.ROOT));
    }

    public static Fragment texts(String label, Collection<?> items) {
        return bind(label, Sql.texts(items), "text[]");
    }

    public @Nullable Object[] valueArray() {
        return values.stream().map(Bound::value).toArray();
    }

    /** With each value's label in its place. */
    @Override
    public String toString() {
        Iterator<Bound> next = values.iterator();
        return Pattern.compile("\\?(?=::)")
                .matcher(text)
                .replaceAll(mark -> Matcher.quoteReplacement(next.next().label()));
    }
}
