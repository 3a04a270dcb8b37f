package dev.weir.pages.inlay;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.DidResolver;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.pages.definitions.Waits;
import dev.weir.pages.render.Visit;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Knows which components of the trusted accounts view records. A PDS's listing has no proof, so it only suggests where to
 * look: what is drawn is fetched again, with one.
 */
public final class Catalogue {
    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(4 << 20, Duration.ofSeconds(10));
    private static final int MAX_PAGES = 5;
    private static final int MAX_ACCOUNTS = 1000;

    /** Of the component, only its {@code view} is kept. */
    private record Entry(Nsid type, Component component) {}

    private final GuardedHttpClient http;
    private final AsyncLoadingCache<Did, Lookup<List<Entry>>> listings;

    public Catalogue(GuardedHttpClient http, DidResolver dids) {
        this.http = http;
        listings = Caffeine.newBuilder()
                .maximumSize(MAX_ACCOUNTS)
                .refreshAfterWrite(Duration.ofSeconds(10))
                .expireAfterWrite(Duration.ofMinutes(5))
                .buildAsync((account, executor) -> dids.resolve(account)
                        .thenCompose(document -> document instanceof Lookup.Found<DidDocument> found
                                        && found.value().pds() != null
                                ? list(
                                        Urls.xrpc(found.value().pds(), "com.atproto.repo.listRecords"),
                                        account,
                                        "",
                                        MAX_PAGES)
                                : CompletableFuture.completedFuture(new Lookup.Absent<List<Entry>>("it has no PDS"))));
    }

    /** Those made for the record's collection come first, in the order of the accounts and then of their names. */
    public List<AtUri> candidates(RecordUri record, Visit visit) {
        Map<Did, CompletableFuture<Lookup<List<Entry>>>> asked = new LinkedHashMap<>();
        visit.trusted(record.collection()).forEach(account -> asked.put(account, listings.get(account)));
        Map<Component.Fit, List<AtUri>> byFit = new EnumMap<>(Component.Fit.class);
        asked.forEach((account, listing) -> Waits.await(listing, visit).orElse(List.of()).stream()
                .sorted(Comparator.comparing(Entry::type))
                .forEach(entry -> byFit.computeIfAbsent(
                                entry.component().fit(record.collection(), record.rkey()), fit -> new ArrayList<>())
                        .add(new AtUri(
                                account,
                                Component.COLLECTION,
                                new RecordKey(entry.type().value())))));
        byFit.remove(Component.Fit.NONE);
        return byFit.values().stream().flatMap(List::stream).toList();
    }

    private CompletableFuture<Lookup<List<Entry>>> list(URI method, Did account, String cursor, int pages) {
        URI url = Urls.withParameter(Urls.withParameter(method, "repo", account), "collection", Component.COLLECTION);
        url = Urls.withParameter(cursor.isEmpty() ? url : Urls.withParameter(url, "cursor", cursor), "limit", 100);
        return Lookup.<JsonNode>of(
                        http.get(url, "application/json", LIMITS),
                        answer -> answer.status() == 200
                                ? new Lookup.Found<>(answer.json())
                                : new Lookup.Failed<>("status " + answer.status()))
                .thenCompose(answer -> {
                    String next = answer instanceof Lookup.Found<JsonNode> found
                                    && !found.value().path("records").isEmpty()
                            ? found.value().path("cursor").asText("")
                            : "";
                    CompletableFuture<Lookup<List<Entry>>> rest = next.isEmpty() || pages == 1
                            ? CompletableFuture.completedFuture(new Lookup.Found<>(List.of()))
                            : list(method, account, next, pages - 1);
                    return rest.thenApply(later -> answer.then(page -> later.then(more -> new Lookup.Found<>(
                            Stream.concat(page.path("records").valueStream().flatMap(Catalogue::entryOf), more.stream())
                                    .toList()))));
                });
    }

    private static Stream<Entry> entryOf(JsonNode listed) {
        String uri = listed.path("uri").asText();
        String key = uri.substring(uri.lastIndexOf('/') + 1);
        try {
            Component component = new Component(MapValue.builder()
                    .put("view", DataJson.read(listed.path("value").path("view")))
                    .build());
            return Nsid.isValid(key)
                            && listed.path("value").hasNonNull("body")
                            && component.viewProp().isPresent()
                    ? Stream.of(new Entry(new Nsid(key), component))
                    : Stream.empty();
        } catch (DataException e) { // one odd record does not hide the others
            return Stream.empty();
        }
    }
}
