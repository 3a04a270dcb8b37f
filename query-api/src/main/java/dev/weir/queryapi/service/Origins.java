package dev.weir.queryapi.service;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.http.Urls;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The origins whose pages may use a viewer's cookie: the service's own, and those that the operator has named. */
public final class Origins {
    private final Supplier<Service> service;
    private final Set<String> named;

    public Origins(Supplier<Service> service, List<URI> named) {
        this.service = service;
        this.named = named.stream().map(Origins::of).collect(toSet());
    }

    /** Whether the value of an {@code Origin} header is one of them. */
    public boolean allows(String origin) {
        return isNamed(origin) || service.get().isOrigin(origin);
    }

    /** The same without the service's own. It never blocks. */
    public boolean isNamed(String origin) {
        return named.contains(origin);
    }

    public boolean hasNamed() {
        return !named.isEmpty();
    }

    /** A URL's origin as a browser writes it. */
    public static String of(URI url) {
        return Urls.origin(url);
    }
}
