package dev.weir.sandbox.world;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.HttpReply;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.identity.HttpDidResolver;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Calls clients and services, on loopback only. What is asked of Weir's public URL goes to where Weir listens. */
public final class Neighbours implements AutoCloseable {
    private static final Set<String> LOOPBACK = Set.of("127.0.0.1", "localhost", "[::1]");

    private final Supplier<URI> directory;
    private volatile @Nullable AppView appView;

    /** Made at the first call, to keep the start quick. */
    private @Nullable GuardedHttpClient http;

    public Neighbours(Supplier<URI> directory) {
        this.directory = directory;
    }

    /** Whether it is plain http to this machine, by a name that nobody else can point elsewhere. */
    public static boolean isLocal(URI url) {
        return "http".equals(url.getScheme())
                && LOOPBACK.contains(String.valueOf(url.getHost()).toLowerCase(Locale.ROOT));
    }

    public void introduce(AppView weir) {
        appView = weir;
    }

    public Optional<AppView> appView() {
        return Optional.ofNullable(appView);
    }

    /** Where a service is, if its DID document can be had and has that entry. */
    public Lookup<URI> locate(Did did, String serviceId) {
        AppView weir = appView;
        if (weir != null && weir.did().equals(did)) {
            return weir.serviceId().equals(serviceId) ? new Lookup.Found<>(weir.publicUrl()) : noEntry(serviceId);
        }
        return new HttpDidResolver(http(), directory.get())
                .resolveService(did)
                .join()
                .then(document -> document.endpoints().stream()
                        .filter(endpoint -> endpoint.id().equals(serviceId))
                        .findFirst()
                        .<Lookup<URI>>map(endpoint -> new Lookup.Found<>(endpoint.url()))
                        .orElseGet(() -> noEntry(serviceId)));
    }

    private static Lookup<URI> noEntry(String serviceId) {
        return new Lookup.Absent<>("its DID document has no service " + Quoting.quote("#" + serviceId));
    }

    public HttpReply send(HttpCall call, GuardedHttpClient.Limits limits) throws IOException {
        String asked = call.url().toString();
        URI url = appView()
                .filter(weir -> asked.startsWith(weir.publicUrl() + "/"))
                .map(weir -> Urls.join(
                        weir.localUrl(),
                        asked.substring(weir.publicUrl().toString().length())))
                .orElse(call.url());
        if (!isLocal(url)) {
            throw new IOException("the sandbox calls nothing but http://127.0.0.1 and http://localhost");
        }
        return http().send(new HttpCall(call.method(), url, call.headers(), call.body()), limits);
    }

    private synchronized GuardedHttpClient http() {
        if (http == null) {
            http = new GuardedHttpClient(OutboundPolicy.LOOPBACK, List.of());
        }
        return http;
    }

    @Override
    public synchronized void close() {
        if (http != null) {
            http.close();
        }
    }
}
