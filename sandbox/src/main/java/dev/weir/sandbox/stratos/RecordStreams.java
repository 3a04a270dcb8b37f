package dev.weir.sandbox.stratos;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.CborWriter;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.WebSocket;
import dev.weir.sandbox.network.Frame;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code subscribeRecords}: one member's commits, or everybody's enrolments. Each socket has a thread. */
record RecordStreams(Vault vault, Switches switches, Callers callers) {
    static final String METHOD = "zone.stratos.sync.subscribeRecords";

    private static final Logger LOG = LoggerFactory.getLogger(RecordStreams.class);
    private static final Duration PATIENCE = Duration.ofMillis(100);

    /** Like the real one, it opens the socket before it refuses a caller. */
    Response subscribe(Request request) {
        boolean isAllowed = callers.maySubscribe(request);
        Optional<Did> did = request.find("did", Did::new);
        long cursor = request.find("cursor", Long::parseLong).orElse(0L);
        Optional<String> domain = request.find("domain");
        Set<Did> known = new HashSet<>();
        if (!switches.listsMembers()) {
            vault.enrolled().forEach(member -> known.add(member.did()));
        }
        return Response.webSocket(socket -> Threads.start("stand-in-stream", () -> {
            try (socket) {
                if (!isAllowed) {
                    socket.send(Frame.error("AuthRequired", "Service auth required"));
                } else if (did.isPresent()) {
                    sendCommits(socket, did.get(), cursor, domain);
                } else {
                    sendEnrolments(socket, known);
                }
            } catch (IOException e) {
                LOG.debug("A subscription has ended", e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }));
    }

    private void sendCommits(WebSocket socket, Did did, long cursor, Optional<String> domain)
            throws IOException, InterruptedException {
        if (vault.member(did).isEmpty()) {
            socket.send(Frame.error("NotFound", "Account not found"));
            return;
        } else if (cursor > vault.last(did).map(Event::seq).orElse(0L)) {
            socket.send(Frame.error("FutureCursor", "Cursor is in the future"));
            return;
        }
        for (long sent = cursor; isLive(socket); ) {
            long after = sent;
            for (Event event : vault.await(() -> vault.eventsAfter(did, after), PATIENCE)) {
                if (isLive(socket) && domain.map(event.boundaries()::contains).orElse(true)) {
                    socket.send(frame(event.seq() % 2 == 0 ? "#commit" : METHOD + "#commit", event.encode()));
                }
                sent = event.seq();
            }
        }
    }

    /** It begins with the members that are not yet announced, and says nothing when a member's boundaries change. */
    private void sendEnrolments(WebSocket socket, Set<Did> announced) throws IOException, InterruptedException {
        while (isLive(socket)) {
            for (Member member : vault.await(() -> changedSince(announced), PATIENCE)) {
                if (!announced.remove(member.did())) {
                    announced.add(member.did());
                }
                MapValue.Builder body = MapValue.builder()
                        .putText("did", member.did())
                        .put("action", member.isEnrolled() ? "enroll" : "unenroll")
                        .put("time", member.since());
                if (member.isEnrolled()) {
                    body.put("boundaries", Member.texts(member.boundaries()));
                }
                if (isLive(socket)) {
                    socket.send(frame(METHOD + "#enrollment", body.build()));
                }
            }
        }
    }

    private List<Member> changedSince(Set<Did> announced) {
        return Stream.concat(
                        vault.enrolled().stream().filter(member -> !announced.contains(member.did())),
                        announced.stream()
                                .flatMap(did -> vault.member(did).stream())
                                .filter(member -> !member.isEnrolled()))
                .toList();
    }

    private boolean isLive(WebSocket socket) {
        return socket.isOpen() && switches.isUp(Switches.Method.SUBSCRIBE_RECORDS);
    }

    private static Bytes frame(String type, MapValue body) {
        return Bytes.wrap(new CborWriter()
                .value(MapValue.builder().put("op", 1).put("t", type).build())
                .value(body)
                .toArray());
    }
}
