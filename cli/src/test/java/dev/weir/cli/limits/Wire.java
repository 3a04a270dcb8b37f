package dev.weir.cli.limits;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** HTTP by hand on a loopback socket, from an address of the test's choice and at its own pace. */
public record Wire(Socket socket) implements AutoCloseable {
    /** The headers are by their names in lower case. */
    public record Answer(int status, Map<String, String> headers, String body) {
        /** Asserts that it is an error in the protocol's form, which a page of any origin can read. */
        public Answer isRefusal(int expected, String error, String words) {
            assertThat(status).as(body).isEqualTo(expected);
            assertThat(Json.parse(body).get("error").asText()).isEqualTo(error);
            assertThat(Json.parse(body).get("message").asText()).contains(words);
            assertThat(headers).containsEntry("access-control-allow-origin", "*");
            return this;
        }
    }

    public static Wire open(String from, int port) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(16 * 1024);
        socket.setSoTimeout((int) Client.PATIENCE.toMillis());
        socket.bind(new InetSocketAddress(from, 0));
        socket.connect(new InetSocketAddress("127.0.0.1", port));
        return new Wire(socket);
    }

    static String get(String target, String... headers) {
        return "GET " + target + " HTTP/1.1\r\nHost: localhost\r\n"
                + Stream.of(headers).map(header -> header + "\r\n").collect(joining()) + "\r\n";
    }

    public Wire send(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return this;
    }

    public String line() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = socket.getInputStream().read();
                next != '\n';
                next = socket.getInputStream().read()) {
            if (next < 0) {
                throw new EOFException();
            }
            line.write(next);
        }
        return line.toString(ISO_8859_1).strip();
    }

    /** Leaves the body unread. */
    public Answer head() throws IOException {
        int status = Integer.parseInt(line().substring(9, 12));
        Map<String, String> headers = new HashMap<>();
        for (String line = line(); !line.isEmpty(); line = line()) {
            String[] header = line.split(": ", 2);
            headers.put(header[0].toLowerCase(Locale.ROOT), header[1]);
        }
        return new Answer(status, headers, "");
    }

    public Answer answer() throws IOException {
        Answer head = head();
        byte[] body = socket.getInputStream()
                .readNBytes(Integer.parseInt(head.headers().get("content-length")));
        return new Answer(head.status(), head.headers(), new String(body, UTF_8));
    }

    /** Sends a request, reads its answer, and hangs up. */
    public Answer once(String request) throws IOException {
        try (socket) {
            return send(request).answer();
        }
    }

    /** Waits for the server to close in good order, with nothing more said. */
    void awaitEnd() throws IOException {
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
