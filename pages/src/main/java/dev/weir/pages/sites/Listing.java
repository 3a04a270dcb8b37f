package dev.weir.pages.sites;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One page of a list.
 *
 * @param next the address of the page after it
 * @param stream where a browser hears that it has changed
 */
public record Listing<T>(List<T> items, @Nullable String next, String stream) {
    public <U> Listing<U> map(Function<T, U> change) {
        return new Listing<>(items.stream().map(change).toList(), next, stream);
    }
}
