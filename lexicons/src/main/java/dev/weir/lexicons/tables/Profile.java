package dev.weir.lexicons.tables;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.labels.SelfLabels;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an account's record in the app's {@code profile} table says of it.
 *
 * @param avatar a blob, or a URL
 */
public record Profile(
        @Nullable String displayName, @Nullable Value avatar, List<String> selfLabels) {
    /**
     * An SQL expression for the bytes of that record, which is null if the public may not see it, or if it is so large
     * that a page of authors could fill the heap.
     *
     * @param did an expression for the account
     */
    public static String recordOf(String did, String schema, @Nullable Table table) {
        // An NSID holds only letters, digits, dots and hyphens.
        return table == null
                ? "NULL::bytea"
                : "(SELECT p._record FROM %s p WHERE p._uri = 'at://' || %s || '/%s/self' AND octet_length(p._record) <= 16384 AND NOT p._hidden%s)"
                        .formatted(
                                Layout.quote(schema, table.sqlName()),
                                did,
                                table.collection(),
                                table.everyone() == null
                                        ? ""
                                        : " AND p."
                                                + Layout.quote(table.everyone().flag()));
    }

    /** From the value of {@link #recordOf}. */
    public static Profile read(byte @Nullable [] block) {
        if (block == null) {
            return new Profile(null, null, List.of());
        }
        MapValue record = DagCbor.decodeMap(Bytes.wrap(block));
        return new Profile(
                record.findText("displayName").filter(name -> !name.isBlank()).orElse(null),
                record.get("avatar"),
                SelfLabels.valuesOf(record));
    }

    /** About what its texts take, which a relaxed lexicon does not bound. */
    public int heapBytes() {
        return 2
                * (Objects.toString(displayName, "").length()
                        + (avatar == null ? 0 : DagCbor.encode(avatar).length()));
    }
}
