package dev.weir.atproto.repo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.weir.atproto.data.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecretSpoolTest {
    private static final Path OPEN_FILES = Path.of("/proc/self/fd");

    @TempDir
    Path folder;

    @Test
    void itGivesBackAnyRangeOfWhatWasWritten() throws IOException {
        Random random = new Random(1);
        byte[] content = new byte[3_000_001];
        random.nextBytes(content);
        try (Spool spool = Spool.secret(folder)) {
            for (int at = 0; at < content.length; ) {
                int length = Math.min(content.length - at, random.nextInt(200_000));
                spool.write(content, at, length);
                at += length;
            }
            for (int round = 0; round < 200; round++) {
                int from = random.nextInt(content.length);
                int length = random.nextInt(100_000);
                assertThat(spool.read(from, length))
                        .isEqualTo(
                                Bytes.wrap(Arrays.copyOfRange(content, from, Math.min(content.length, from + length))));
            }
        }
    }

    @Test
    void onlyAPlainOnePutsItsTextOnTheDisk() throws IOException {
        assumeTrue(Files.isDirectory(OPEN_FILES));
        assertThat(onDisk(new Spool(folder)).contains("ferns")).isTrue();
        assertThat(onDisk(Spool.secret(folder)).contains("ferns ferns")).isFalse();
    }

    /** The file has no name, so it is read through this process's descriptor. */
    private String onDisk(Spool spool) throws IOException {
        try (spool;
                Stream<Path> descriptors = Files.list(OPEN_FILES)) {
            spool.write("ferns ".repeat(200_000).getBytes(ISO_8859_1));
            for (Path descriptor : descriptors.toList()) {
                if (Files.isSymbolicLink(descriptor)
                        && Files.readSymbolicLink(descriptor).startsWith(folder.toRealPath())) {
                    return Files.readString(descriptor, ISO_8859_1);
                }
            }
            throw new AssertionError("Nothing was written to disk");
        }
    }
}
