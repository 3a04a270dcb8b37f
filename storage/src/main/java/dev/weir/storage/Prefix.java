package dev.weir.storage;

import dev.weir.atproto.syntax.Quoting;

/** What the names of an instance's topic and schemas start with, so that instances can share servers. */
public record Prefix(String value) {
    public Prefix {
        if (!value.matches("[a-z][a-z0-9_]{0,29}") || value.startsWith("pg_") || value.equals("pg")) {
            throw new IllegalArgumentException(Quoting.quote(value)
                    + " is not a prefix: use up to 30 of a-z, 0-9 and _, with a letter first, and not pg_");
        }
    }

    public String topic() {
        return value + ".repos";
    }

    /** The schema of the fixed tables. */
    public String schema() {
        return value;
    }

    public String generationSchema(int generation) {
        return value + "_gen_" + generation;
    }
}
