package dev.weir.sandbox.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RepoPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileJournalTest {
    private static final PrivateKey KEY = new PrivateKey(Curve.SECP256K1, Bytes.wrap(Sha256.of(new byte[1])));
    private static final Instant TIME = Instant.parse("2025-01-01T00:00:00Z");

    @TempDir
    Path folder;

    private static void write(Network network, Did did, int n) {
        network.commit(
                did,
                List.of(Write.put(
                        RepoPath.parse("com.example.note/" + n % 5),
                        MapValue.builder().put("n", n).build())),
                TIME);
    }

    private static List<Object> stateOf(Network network) throws InterruptedException {
        Account account = network.accounts().get(0);
        return List.of(
                account.did(),
                account.key().secret(),
                String.valueOf(account.rev()),
                network.records(account.did()),
                network.framesAfter(0, Duration.ZERO));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 1_000_000})
    void aNetworkComesBackTheSameWhetherOrNotItsFileWasRewritten(long smallestRewrite) throws Exception {
        List<Object> before;
        try (FileJournal journal = new FileJournal(folder.resolve("journal"), smallestRewrite)) {
            Network network = journal.restore();
            Did did = network.signUp(new Handle("ana.test"), KEY, TIME);
            IntStream.range(0, 40).forEach(n -> write(network, did, n));
            before = stateOf(network);
        }
        try (FileJournal journal = new FileJournal(folder.resolve("journal"), smallestRewrite)) {
            assertThat(stateOf(journal.restore())).isEqualTo(before);
        }
    }

    @Test
    void aChangeThatWasCutShortAnywhereIsDroppedAndWritingGoesOn() throws Exception {
        Path file = folder.resolve("journal");
        Did did;
        int wholeUpTo;
        try (FileJournal journal = new FileJournal(file, Long.MAX_VALUE)) {
            Network network = journal.restore();
            did = network.signUp(new Handle("ana.test"), KEY, TIME);
            wholeUpTo = (int) Files.size(file);
            write(network, did, 1);
        }
        byte[] full = Files.readAllBytes(file);
        for (int length = wholeUpTo; length < full.length; length += 7) {
            Files.write(file, Arrays.copyOf(full, length));
            try (FileJournal journal = new FileJournal(file, Long.MAX_VALUE)) {
                Network network = journal.restore();
                assertThat(network.records(did)).isEmpty();
                write(network, did, 1);
            }
            assertThat(file).hasBinaryContent(full);
        }
    }

    @Test
    void anotherFormatIsRefusedUntouched() throws IOException {
        Path file = Files.writeString(folder.resolve("journal"), "weir sandbox journal 2\nmore");
        try (FileJournal journal = new FileJournal(file, 1)) {
            assertThatThrownBy(journal::restore).hasMessageContaining("Run the newer Weir");
        }
        assertThat(file).hasContent("weir sandbox journal 2\nmore");
    }
}
