package dev.weir.lexicons.plan;

/** The PostgreSQL types that an app's columns have. */
public enum SqlType {
    TEXT,
    BIGINT,
    BOOLEAN,
    TIMESTAMPTZ,
    BYTEA,
    JSONB
}
