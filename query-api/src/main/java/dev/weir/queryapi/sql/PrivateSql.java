package dev.weir.queryapi.sql;

/** Joins stubs to their sealed content. */
public final class PrivateSql {
    private PrivateSql() {}

    /** The condition under which a row of {@code private_records} is the content of a stub at its URI. */
    public static String fits(String content, String stub) {
        return "%1$s.service = %2$s._stub_service AND (%1$s.cid = %2$s._stub_cid OR %1$s.origin = 'EDIT')"
                .formatted(content, stub);
    }
}
