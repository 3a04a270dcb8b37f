package dev.weir.queryapi.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.atproto.data.Bytes;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Requests that wait, bring a large body or take a file, on a server with one usual worker. */
class LongRequestsTest {
    private static final byte[] LARGE = new byte[3_000_001];

    static {
        new Random(1).nextBytes(LARGE);
    }

    @TempDir
    Path folder;

    private final CompletableFuture<Boolean> released = new CompletableFuture<>();
    private final Semaphore waiting = new Semaphore(0);
    private final CompletableFuture<IOException> uploadFailure = new CompletableFuture<>();
    private final List<FileChannel> files = new CopyOnWriteArrayList<>();
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final HttpServer server =
            new HttpServer("test", new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1, new Handler() {
                @Override
                public Response handle(Request request) {
                    try {
                        return answer(request);
                    } catch (IOException e) {
                        uploadFailure.complete(e);
                        throw HttpError.invalidRequest("broken");
                    }
                }

                @Override
                public Lane laneOf(Request request) {
                    return request.path().equals("/block") ? new Lane("slow", 1) : null;
                }

                @Override
                public boolean streamsBody(String path) {
                    return path.startsWith("/upload");
                }
            });

    private Response answer(Request request) throws IOException {
        switch (request.path()) {
            case "/defer":
                waiting.release();
                return Response.after(released, () -> text("later")).withHeader("X-Kept", "yes");
            case "/block":
                waiting.release();
                return text(released.join());
            case "/upload":
                return text(Arrays.hashCode(request.content().readAllBytes()));
            case "/upload/refused":
                throw new HttpError(403, "Forbidden", "no");
            case "/file":
                files.add(FileChannel.open(Files.write(folder.resolve("file" + files.size()), LARGE)));
                return new Response(
                        200, Map.of(), new Response.FilePart(files.get(files.size() - 1), 7, LARGE.length - 9));
            default:
                return text("now");
        }
    }

    private static Response text(Object text) {
        return Response.of(200, "text/plain", Bytes.wrap(("<" + text + ">").getBytes(UTF_8)));
    }

    @AfterEach
    void stop() {
        released.complete(true);
        server.close();
    }

    private HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path))
                .timeout(Duration.ofSeconds(30));
    }

    private CompletableFuture<HttpResponse<String>> send(HttpRequest.Builder request) {
        return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private Socket connect(String sent) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
        socket.setSoTimeout(30_000);
        socket.getOutputStream().write(sent.getBytes(UTF_8));
        return socket;
    }

    private String exchange(String sent) throws IOException {
        try (Socket socket = connect(sent)) {
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @Test
    void neitherADeferredAnswerNorAnotherLaneHoldsUpTheUsualWorker() throws InterruptedException {
        var deferred = send(to("/defer"));
        var blocked = send(to("/block"));
        waiting.acquire(2);
        assertThat(send(to("/")).join().body()).isEqualTo("<now>");
        assertThat(deferred).isNotDone();
        released.complete(true);
        assertThat(deferred.join().body()).isEqualTo("<later>");
        assertThat(deferred.join().headers().firstValue("X-Kept")).hasValue("yes");
        assertThat(blocked.join().body()).isEqualTo("<true>");
    }

    @Test
    void aStreamedBodyArrivesWholeHoweverItIsSent() {
        for (HttpRequest.Builder request : List.of(
                to("/upload").POST(HttpRequest.BodyPublishers.ofByteArray(LARGE)),
                to("/upload").POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(LARGE))),
                to("/upload")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(LARGE))
                        .expectContinue(true))) {
            assertThat(send(request).join().body()).isEqualTo("<" + Arrays.hashCode(LARGE) + ">");
        }
    }

    @Test
    void requestsAroundAStreamedBodyKeepTheirOrder() throws IOException {
        assertThat(exchange("GET / HTTP/1.1\r\n\r\nPOST /upload HTTP/1.1\r\nContent-Length: 1\r\n\r\nx"
                        + "POST /upload HTTP/1.1\r\n\r\nGET / HTTP/1.1\r\nConnection: close\r\n\r\n"))
                .matches("(?s).*<now>.*<151>.*<1>.*<now>");
    }

    @Test
    void aBodyThatIsRefusedUnreadIsNeitherAskedForNorTakenForARequest() throws IOException {
        assertThat(
                        exchange(
                                "POST /upload/refused HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 999\r\n\r\nGET / HTTP/1.1\r\n\r\n"))
                .startsWith("HTTP/1.1 403")
                .doesNotContain("<now>");
    }

    @Test
    void aBodyThatBreaksOffIsNeverTakenForWhole() throws IOException {
        connect("POST /upload HTTP/1.1\r\nContent-Length: 999\r\n\r\nabc").close();
        assertThat(uploadFailure).succeedsWithin(Duration.ofSeconds(20)).isInstanceOf(EOFException.class);
    }

    @Test
    void partOfAFileIsSentAndTheFileClosedEvenIfTheClientLeaves() throws IOException {
        assertThat(client.sendAsync(to("/file").build(), HttpResponse.BodyHandlers.ofByteArray())
                        .join()
                        .body())
                .isEqualTo(Arrays.copyOfRange(LARGE, 7, LARGE.length - 2));
        assertThat(exchange("HEAD /file HTTP/1.1\r\nConnection: close\r\n\r\n"))
                .contains("content-length: " + (LARGE.length - 9))
                .endsWith("\r\n\r\n");
        try (Socket socket = connect("GET /file HTTP/1.1\r\n\r\n")) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }
        await().until(() -> files.size() == 3 && files.stream().noneMatch(FileChannel::isOpen));
    }
}
