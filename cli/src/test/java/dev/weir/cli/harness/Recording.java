package dev.weir.cli.harness;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.Bytes;
import dev.weir.queryapi.http.Response;
import java.io.IOException;
import java.util.List;

/** A firehose that sends the same messages to every subscriber, whatever its cursor, and then stays open. */
public final class Recording {
    private Recording() {}

    public static Response play(List<Bytes> messages) {
        return Response.webSocket(socket -> Threads.start("recording", () -> {
            try {
                for (Bytes message : messages) {
                    socket.send(message);
                }
            } catch (IOException e) {
                socket.close();
            }
        }));
    }
}
