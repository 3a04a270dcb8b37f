package dev.weir.testkit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/**
 * The folder of test vectors, recorded traffic and test networks, which is not part of the repository. A test that
 * asks for it skips where it is missing, unless the build requires it.
 */
public final class ReferenceData {
    private ReferenceData() {}

    public static Path path(String relative) {
        Path path = Path.of(System.getProperty("weir.reference", "../../shared"))
                .resolve(relative)
                .normalize();
        if (!Files.exists(path) && Boolean.getBoolean("weir.reference.required")) {
            throw new AssertionError("This build requires the reference data, and " + path + " is missing");
        }
        Assumptions.assumeTrue(Files.exists(path), () -> "Skipped: the reference data has no " + path);
        return path;
    }

    public static String text(String relative) throws IOException {
        return Files.readString(path(relative));
    }

    /** The messages of a recorded firehose, each of which is stored after its length. */
    public static List<byte[]> frames(String relative) throws IOException {
        ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(path(relative)));
        List<byte[]> frames = new ArrayList<>();
        while (file.hasRemaining()) {
            byte[] frame = new byte[file.getInt()];
            file.get(frame);
            frames.add(frame);
        }
        return frames;
    }
}
