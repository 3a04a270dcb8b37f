package dev.weir.queryapi.stubs;

/** What private records can be looked up by. */
public sealed interface Topic {
    Topic ANYTHING = new Anything();

    /** Every record has it. */
    record Anything() implements Topic {}

    /** The record names this boundary. */
    record Boundary(String name) implements Topic {}

    /** The record points at a URI, from a path such as {@code reply.root}. */
    record Link(String path, String target) implements Topic {
        /** A strong ref means its URI. */
        public Link {
            path = path.replaceFirst("\\.uri$", "");
        }
    }
}
