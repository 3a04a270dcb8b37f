package dev.weir.queryapi.blobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.identity.DidCache;
import dev.weir.atproto.identity.DidDocument;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlobFetcherTest {
    private static final Bytes CONTENT = Bytes.wrap(new byte[] {1, 2, 3});
    private static final BlobId ID = new BlobId(new Did("did:web:ana.example"), Cid.ofBlob(CONTENT));

    private final AtomicInteger calls = new AtomicInteger();
    private final HttpServer former = serve(request -> new HttpError(400, "RepoNotFound", "").toResponse());
    private final HttpServer present = serve(request -> Response.of(200, "image/png", CONTENT));
    private final AtomicReference<HttpServer> pds = new AtomicReference<>(present);

    /** Its clock is slow, so every document seems an old one. */
    private final DidCache documents = new DidCache(
            did -> CompletableFuture.completedFuture(new Lookup.Found<>(new DidDocument(
                    did, null, URI.create("http://127.0.0.1:" + pds.get().port()), null))),
            () -> System.nanoTime() - Duration.ofMinutes(1).toNanos());

    @TempDir
    Path folder;

    private HttpServer serve(Function<Request, Response> answer) {
        return new HttpServer("pds", new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1, request -> {
            calls.incrementAndGet();
            return answer.apply(request);
        });
    }

    @AfterEach
    void stop() {
        former.close();
        present.close();
    }

    /** As a new process would. */
    private void fetch(OutboundPolicy policy) throws IOException {
        BlobCache cache = new BlobCache(folder, 1 << 20);
        try (GuardedHttpClient http = new GuardedHttpClient(policy, List.of());
                BlobFetcher fetcher = new BlobFetcher(
                        cache, http, documents, BlobLimits.USUAL, new BlobMetrics(new SimpleMeterRegistry(), cache))) {
            fetcher.fetch(ID).join();
            cache.open(ID).orElseThrow().close();
        }
    }

    @Test
    void anAccountThatHasMovedIsFollowed() throws IOException {
        pds.set(former);
        documents.resolve(ID.owner()).join();
        pds.set(present);
        fetch(OutboundPolicy.LOOPBACK);
        assertThat(calls).hasValue(2);
    }

    @Test
    void theCacheOutlastsARestart() throws IOException {
        fetch(OutboundPolicy.LOOPBACK);
        fetch(OutboundPolicy.LOOPBACK);
        assertThat(calls).hasValue(1);
    }

    @Test
    void aPdsThatThePolicyForbidsIsNotCalled() {
        assertThatThrownBy(() -> fetch(OutboundPolicy.PUBLIC)).hasMessageContaining("is refused");
        assertThat(calls).hasValue(0);
    }

    @Test
    void aHostHasAFewTurnsAndABoundedQueue() {
        CompletableFuture<Void> gate = new CompletableFuture<>();
        AtomicInteger begun = new AtomicInteger();
        CountDownLatch full = new CountDownLatch(HostTurns.RUNNING_PER_HOST);
        try (HostTurns turns = new HostTurns()) {
            List<CompletableFuture<Void>> taken = Stream.generate(() -> turns.run("slow", () -> {
                        begun.incrementAndGet();
                        full.countDown();
                        gate.join();
                    }))
                    .limit(HostTurns.TAKEN_PER_HOST)
                    .toList();
            assertThat(turns.run("slow", begun::incrementAndGet)).isCompletedExceptionally();
            turns.run("other", () -> assertThatCode(full::await).doesNotThrowAnyException())
                    .join();
            assertThat(begun).hasValue(HostTurns.RUNNING_PER_HOST);
            gate.complete(null);
            taken.forEach(CompletableFuture::join);
            assertThat(begun).hasValue(HostTurns.TAKEN_PER_HOST);
        }
    }
}
