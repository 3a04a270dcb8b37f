package dev.weir.lexicons.keys;

/** The PostgreSQL types that an app's columns have. */
public enum SqlType {
    TEXT,
    BIGINT,
    NUMERIC,
    BOOLEAN,
    TIMESTAMPTZ,
    BYTEA,
    JSONB,
    TSVECTOR
}
