package dev.weir.ingest.moderation;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.identity.ServiceDocument;
import dev.weir.atproto.identity.ServiceResolver;
import dev.weir.atproto.syntax.Did;
import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** A labeler's address and key, as its DID document last gave them. */
final class LabelerIdentity {
    /** What is needed of the document. */
    record Found(URI url, PublicKey key) {}

    private final Did did;
    private final ServiceResolver services;
    private volatile @Nullable Found last;

    LabelerIdentity(Did did, ServiceResolver services) {
        this.did = did;
        this.services = services;
    }

    /** Asks afresh. It fails with the reason, in words. */
    CompletableFuture<Found> lookUp() {
        return services.resolveService(did).thenCompose(document -> {
            Lookup<Found> lookup = document.then(LabelerIdentity::read);
            if (lookup instanceof Lookup.Found<Found> found) {
                last = found.value();
                return CompletableFuture.completedFuture(found.value());
            }
            String reason = lookup instanceof Lookup.Absent<Found> absent
                    ? absent.reason()
                    : ((Lookup.Failed<Found>) lookup).reason();
            return CompletableFuture.failedFuture(new IOException("its DID gives no labeler: " + reason));
        });
    }

    /** Asks only if it has never had an answer. */
    CompletableFuture<Found> known() {
        Found found = last;
        return found == null ? lookUp() : CompletableFuture.completedFuture(found);
    }

    /** Waits for a look-up or a call, each of which has a time limit. */
    static <T> T await(CompletableFuture<T> answer) throws IOException, InterruptedException {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw new IOException(Supervisor.describe(e), e);
        }
    }

    private static Lookup<Found> read(ServiceDocument document) {
        PublicKey key = document.keys().get("atproto_label");
        Optional<URI> url = document.endpoints().stream()
                .filter(endpoint -> endpoint.id().equals("atproto_labeler")
                        && endpoint.type().equals("AtprotoLabeler"))
                .map(ServiceDocument.Endpoint::url)
                .findFirst();
        if (url.isEmpty()) {
            return new Lookup.Absent<>("the document has no service #atproto_labeler");
        }
        return key == null
                ? new Lookup.Absent<>("the document has no key #atproto_label")
                : new Lookup.Found<>(new Found(url.get(), key));
    }
}
