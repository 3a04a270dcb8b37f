package dev.weir.atproto.http;

import static java.util.stream.Collectors.toUnmodifiableMap;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Map;
import okhttp3.Call;
import okhttp3.EventListener;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.BufferedSink;
import org.jspecify.annotations.Nullable;

/** Sends one {@link HttpCall}, and knows whether any of it has left. */
final class SingleSend extends EventListener {
    private boolean hasBegun;

    @Override
    public void requestHeadersStart(Call call) {
        hasBegun = true;
    }

    HttpReply send(OkHttpClient client, Request plain, HttpCall call, GuardedHttpClient.Limits limits)
            throws IOException {
        Duration time = limits.maxTime();
        OkHttpClient timed = client.newBuilder()
                .readTimeout(time)
                .writeTimeout(time)
                .callTimeout(time)
                .eventListener(this)
                .build();
        try (Response response = timed.newCall(request(plain, call)).execute()) {
            return new HttpReply(
                    new HttpAnswer(response.code(), GuardedHttpClient.readBody(response, limits)),
                    response.headers().toMultimap().entrySet().stream()
                            .collect(toUnmodifiableMap(
                                    Map.Entry::getKey, entry -> String.join(", ", entry.getValue()))));
        } catch (IOException e) {
            IOException failure = e instanceof InterruptedIOException
                    ? new IOException("no whole answer within " + time.toMillis() + " ms")
                    : e;
            throw hasBegun ? failure : new NotSentException(failure);
        }
    }

    private static Request request(Request plain, HttpCall call) throws IOException {
        boolean isRead = call.method().equals("GET") || call.method().equals("HEAD");
        Request.Builder request = plain.newBuilder().method(call.method(), isRead ? null : new OneShot(call.body()));
        for (Map.Entry<String, String> header : call.headers().entrySet()) {
            try {
                request.header(header.getKey(), header.getValue());
            } catch (IllegalArgumentException e) { // whose message may quote a token
                throw new IOException("the header " + header.getKey() + " has a character that HTTP does not allow");
            }
        }
        return request.build();
    }

    /** A body that OkHttp will not send again by itself. */
    private static final class OneShot extends RequestBody {
        private final HttpCall.@Nullable Body body;

        OneShot(HttpCall.@Nullable Body body) {
            this.body = body;
        }

        @Override
        public @Nullable MediaType contentType() {
            return body == null ? null : MediaType.parse(body.contentType());
        }

        @Override
        public long contentLength() throws IOException {
            return body == null ? 0 : body.length();
        }

        @Override
        public void writeTo(BufferedSink sink) throws IOException {
            if (body != null) {
                body.writeTo(sink.outputStream());
            }
        }

        @Override
        public boolean isOneShot() {
            return true;
        }
    }
}
