package dev.weir.stratos.service;

import dev.weir.atproto.concurrent.Backoff;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.GuardedWebSockets;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.identity.HttpDidResolver;
import dev.weir.atproto.identity.ServiceResolver;
import dev.weir.atproto.syntax.Did;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The services that the operator has named. Nothing else in this module can make a {@link StratosService}, so no other
 * is ever looked up or called. They have an HTTP client of their own, so that a slow one takes no turn from ingest.
 */
public final class StratosServices implements AutoCloseable {
    private static final Backoff RETRIES = new Backoff(Duration.ofMillis(200), Duration.ofSeconds(5));
    private static final Duration DOUBT_INTERVAL = Duration.ofSeconds(5);
    private static final int INTERVALS_PER_REFRESH = 60;

    private final GuardedHttpClient http;
    private final Map<Did, StratosService> services = new LinkedHashMap<>();
    private final List<Supervisor> watchers = new ArrayList<>();

    /** Calls nobody yet. The host of a {@code did:web} is one that the operator has named, and so is trusted. */
    public StratosServices(List<Access> named, Tokens tokens, OutboundPolicy policy, URI plc, List<URI> trusted) {
        http = new GuardedHttpClient(
                policy,
                Stream.concat(
                                trusted.stream(),
                                named.stream()
                                        .flatMap(access ->
                                                Stream.ofNullable(HttpDidResolver.locate(access.service(), plc))))
                        .toList());
        ServiceResolver resolver = new HttpDidResolver(http, plc);
        named.forEach(access -> services.put(access.service(), new StratosService(access, http, resolver, tokens)));
    }

    /** From now on, each one's document is fetched every five minutes, and soon after it is doubted. */
    public StratosServices watched() {
        all().forEach(service -> watchers.add(new Supervisor("Resolving " + service, stop -> watch(service, stop))));
        return this;
    }

    private static void watch(StratosService service, StopSignal stop) {
        int failures = 0;
        while (!stop.isRaised()) {
            if (service.resolve()) {
                failures = 0;
                int waited = 0;
                while (stop.pause(DOUBT_INTERVAL) && !service.takeDoubt() && waited < INTERVALS_PER_REFRESH) {
                    waited++;
                }
            } else {
                stop.pause(RETRIES.after(++failures));
            }
        }
    }

    public List<StratosService> all() {
        return List.copyOf(services.values());
    }

    public Set<Did> dids() {
        return Collections.unmodifiableSet(services.keySet());
    }

    public Optional<StratosService> find(String did) {
        return Did.isValid(did) ? Optional.ofNullable(services.get(new Did(did))) : Optional.empty();
    }

    public GuardedWebSockets newSockets() {
        return new GuardedWebSockets("stratos", http);
    }

    @Override
    public void close() {
        http.close();
        watchers.forEach(Supervisor::close);
    }
}
