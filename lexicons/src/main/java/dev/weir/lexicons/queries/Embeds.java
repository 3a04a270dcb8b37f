package dev.weir.lexicons.queries;

import java.util.Map;

/** The fields of a view that a query fills with other views, each with the fields to fill in those. */
public record Embeds(Map<String, Embeds> fields) {
    public static final Embeds NONE = new Embeds(Map.of());
}
