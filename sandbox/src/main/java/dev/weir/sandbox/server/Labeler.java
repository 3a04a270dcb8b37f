package dev.weir.sandbox.server;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.WebSocket;
import dev.weir.sandbox.network.Frame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A labeler, which signs whatever it is told to. It answers for its DID document, its stream and its query. */
public final class Labeler implements Handler {
    public static final String STREAM = "/xrpc/com.atproto.label.subscribeLabels";
    public static final String QUERY = "/xrpc/com.atproto.label.queryLabels";

    private static final Logger LOG = LoggerFactory.getLogger(Labeler.class);
    private static final long PATIENCE_MILLIS = 500;
    private static final int DEFAULT_PAGE = 50;

    private final Did did;

    /** A label's {@code seq} is its place here, from 1. */
    private final List<MapValue> published = new ArrayList<>();

    private volatile PrivateKey key;

    public Labeler(Did did, PrivateKey key) {
        this.did = did;
        this.key = key;
    }

    public Did did() {
        return did;
    }

    /** Its document names the new key from now on. */
    public void rotate(PrivateKey newKey) {
        key = newKey;
    }

    /** A label that is not yet signed, and can be given a {@code neg}, a {@code cid} or an {@code exp}. */
    public MapValue.Builder draft(Object subject, String value, Instant created) {
        return MapValue.builder()
                .put("ver", 1)
                .putText("src", did)
                .putText("uri", subject)
                .put("val", value)
                .put("cts", Datetimes.format(created));
    }

    /** Signs a label, and sends it. */
    public MapValue publish(MapValue.Builder draft) {
        return send(Label.sign(draft.build(), key));
    }

    /** Sends anything as a label. */
    public synchronized MapValue send(MapValue label) {
        published.add(label);
        notifyAll();
        return label;
    }

    public synchronized int lastSeq() {
        return published.size();
    }

    public List<String> paths() {
        return List.of("/" + did, STREAM, QUERY);
    }

    public boolean takes(Request request) {
        return paths().contains(request.path());
    }

    @Override
    public Response handle(Request request) {
        Optional<Integer> cursor = request.find("cursor", Integer::parseUnsignedInt);
        return switch (request.path()) {
            case STREAM -> {
                int after = cursor.orElseGet(this::lastSeq);
                yield Response.webSocket(socket -> Threads.start("labels", () -> stream(socket, after)));
            }
            case QUERY ->
                page(
                        cursor.orElse(0),
                        request.find("limit", Integer::parseUnsignedInt).orElse(DEFAULT_PAGE));
            default -> document(request);
        };
    }

    private void stream(WebSocket socket, int cursor) {
        try (socket) {
            if (cursor > lastSeq()) {
                socket.send(Frame.error("FutureCursor", "The stream has only reached " + lastSeq()));
                return;
            }
            for (int sent = cursor; socket.isOpen(); ) {
                for (MapValue label : awaitAfter(sent)) {
                    socket.send(new Frame(
                                    "#labels",
                                    MapValue.builder()
                                            .put("labels", List.of(label))
                                            .build())
                            .encode(++sent));
                }
            }
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("A subscription to labels has ended", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @SuppressWarnings("WaitNotInLoop") // its caller loops
    private synchronized List<MapValue> awaitAfter(int seq) throws InterruptedException {
        if (seq == published.size()) {
            wait(PATIENCE_MILLIS);
        }
        return List.copyOf(published.subList(seq, published.size()));
    }

    /** It has every label, whatever patterns are asked for. Only a full page has a cursor. */
    private synchronized Response page(int after, int limit) {
        List<MapValue> labels = published.stream().skip(after).limit(limit).toList();
        return Response.json(
                200,
                MapValue.builder()
                        .put("labels", labels)
                        .putText("cursor", labels.size() < limit ? null : after + limit)
                        .build());
    }

    private Response document(Request request) {
        return Response.json(
                200,
                MapValue.builder()
                        .putText("id", did)
                        .put("verificationMethod", List.of(Documents.keyEntry(did, "#atproto_label", key)))
                        .put("service", List.of(Documents.serviceEntry("#atproto_labeler", "AtprotoLabeler", request)))
                        .build());
    }
}
