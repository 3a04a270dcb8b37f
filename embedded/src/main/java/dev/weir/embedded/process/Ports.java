package dev.weir.embedded.process;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.stream.Stream;

/** Finds ports on loopback that nothing listens on. */
public final class Ports {
    private Ports() {}

    /** Another process can take a port before it is used, so a caller must be ready to try again. */
    public static List<Integer> free(int count) throws IOException {
        if (count == 0) {
            return List.of();
        }
        try (ServerSocket held = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return Stream.concat(Stream.of(held.getLocalPort()), free(count - 1).stream())
                    .toList();
        }
    }
}
