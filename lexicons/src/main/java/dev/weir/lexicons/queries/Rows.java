package dev.weir.lexicons.queries;

import java.util.List;
import java.util.Optional;

/** The rows of a view that an audience may see and that pass some filters, and the way to them. */
public record Rows(String view, Audience audience, List<Filter> filters, Access access) {
    public Optional<Filter.Matches> search() {
        return Filter.searchAmong(filters);
    }
}
