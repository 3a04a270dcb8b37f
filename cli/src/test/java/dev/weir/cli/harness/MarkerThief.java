package dev.weir.cli.harness;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.embedded.kafka.EmbeddedKafka;
import dev.weir.embedded.process.Ports;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.requests.RequestUtils;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest;

/**
 * A broker whose calls to itself pass through here, so that a test can lose a transaction's marker on its way to
 * partition 0. The coordinator is told that all went well, and so ends where it does after a crash at a bad moment.
 */
public final class MarkerThief implements AutoCloseable {
    private final ServerSocket door = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final int innerPort = Ports.free(1).get(0);
    private final AtomicInteger countdown = new AtomicInteger(Integer.MAX_VALUE);
    private final EmbeddedKafka broker;

    public MarkerThief(Path folder) throws IOException {
        Threads.start("marker-thief", this::accept);
        broker = EmbeddedKafka.start(folder, 0, settings -> {
            String listeners = settings.getProperty("listeners");
            settings.putAll(Map.of(
                    "listeners",
                    listeners + ",INNER://127.0.0.1:" + innerPort,
                    "advertised.listeners",
                    listeners + ",INNER://127.0.0.1:" + door.getLocalPort(),
                    "listener.security.protocol.map",
                    "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,INNER:PLAINTEXT",
                    "inter.broker.listener.name",
                    "INNER"));
        });
    }

    public String bootstrapServers() {
        return broker.bootstrapServers();
    }

    /** Loses the {@code nth} marker for partition 0 from now on, and no other. */
    public void steal(int nth) {
        countdown.set(nth);
    }

    private void accept() {
        try {
            while (true) {
                Socket caller = door.accept();
                Threads.start("marker-thief-call", () -> relay(caller));
            }
        } catch (IOException e) {
            // It has been closed.
        }
    }

    private void relay(Socket caller) {
        try (caller;
                Socket callee = new Socket(InetAddress.getLoopbackAddress(), innerPort)) {
            caller.setTcpNoDelay(true);
            callee.setTcpNoDelay(true);
            while (true) {
                write(caller, answer(read(caller), callee));
            }
        } catch (IOException e) {
            // One side has hung up, and now both have.
        }
    }

    private ByteBuffer answer(ByteBuffer message, Socket callee) throws IOException {
        ByteBuffer body = message.duplicate();
        RequestHeader header = RequestHeader.parse(body);
        short version = header.apiVersion();
        if (header.apiKey() == ApiKeys.WRITE_TXN_MARKERS) {
            WriteTxnMarkersRequest request = WriteTxnMarkersRequest.parse(new ByteBufferAccessor(body), version);
            var success = request.getErrorResponse(0, new IllegalStateException());
            success.data()
                    .markers()
                    .forEach(marker -> marker.topics()
                            .forEach(topic -> topic.partitions()
                                    .forEach(partition -> partition.setErrorCode(Errors.NONE.code()))));
            if (dropPartitionZero(request) && countdown.decrementAndGet() == 0) {
                write(callee, request.serializeWithHeader(header));
                read(callee);
                var reply = header.toResponseHeader();
                return RequestUtils.serialize(reply.data(), reply.headerVersion(), success.data(), version);
            }
        }
        write(callee, message);
        return read(callee);
    }

    private static boolean dropPartitionZero(WriteTxnMarkersRequest request) {
        return request.data()
                .markers()
                .get(0)
                .topics()
                .get(0)
                .partitionIndexes()
                .remove(Integer.valueOf(0));
    }

    private static ByteBuffer read(Socket socket) throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        return ByteBuffer.wrap(in.readNBytes(in.readInt()));
    }

    private static void write(Socket socket, ByteBuffer message) throws IOException {
        socket.getOutputStream()
                .write(ByteBuffer.allocate(Integer.BYTES + message.remaining())
                        .putInt(message.remaining())
                        .put(message)
                        .array());
    }

    @Override
    public void close() throws IOException {
        broker.close();
        door.close();
    }
}
