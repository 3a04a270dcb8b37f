package dev.weir.cli.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.Scenario;
import dev.weir.embedded.process.Programs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The embedded servers on a small disk, which only their own process has mounted. */
class DiskFullTest extends Scenario {
    private static final int MIB = 1024 * 1024;

    @TempDir
    Path folder;

    private static List<String> onSmallDisk(Path disk, Stream<Object> command) {
        List<String> words = new ArrayList<>(List.of("unshare", "--mount"));
        if (!Programs.run(List.of("id", "-u")).output().equals("0")) {
            words.add("--map-root-user");
        }
        words.addAll(List.of("sh", "-c", "mount -t tmpfs -o size=300m tmpfs \"$0\" && exec \"$@\"", disk.toString()));
        command.map(Object::toString).forEach(words::add);
        return words;
    }

    /** Stops when the disk has only so much left, or nothing. */
    private static void fill(Path file, long left) {
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            while (file.toFile().getUsableSpace() > left) {
                out.write(new byte[MIB]);
            }
        } catch (IOException e) {
            assertThat(e).hasMessageContaining("No space left");
        }
    }

    @Test
    void writesPauseQueriesGoOnAndWeirCarriesOnOnceThereIsRoom() throws IOException {
        Path disk = Files.createDirectory(folder.resolve("disk"));
        assumeTrue(
                Programs.onPath("unshare").isPresent()
                        && Programs.run(onSmallDisk(disk, Stream.of("true"))).succeeded(),
                "This user cannot mount a tmpfs in a namespace of its own");
        Object[] run = Foreground.run(
                        disk.resolve("data"), net.url(), "--app", "music", "--cursor", 0, "--partitions", 2)
                .toArray();
        try (Program program = Program.start(
                folder, onSmallDisk(disk, Program.weirCommand("512m", run)).toArray())) {
            Path filler = Path.of("/proc/" + program.process().pid() + "/root" + disk.toRealPath(), "filler");
            client = program.client();
            like(bo, addTrack(ana, "first"));
            sync();
            List<JsonNode> before = client.items("getLatestTracks");

            fill(filler, 30 * MIB);
            Client.eventually()
                    .untilAsserted(() -> assertThat(
                                    Client.get(client.admin() + "/status").body())
                            .contains("Writes are paused", "nearly full"));
            addTrack(ana, "while it is nearly full");
            Client.eventually().until(() -> {
                fill(filler, 0);
                assertThat(client.items("getLatestTracks")).isEqualTo(before);
                return program.output().contains("The embedded Kafka broker has failed");
            });
            addTrack(bo, "while it is full");
            assertThat(client.items("getLatestTracks")).isEqualTo(before);
            Client.ok(Client.get(client.admin() + "/ready"));

            Files.delete(filler);
            sync();

            assertThat(client.cids()).isEqualTo(net.cids());
            weir("replay").succeeded();
            assertThat(client.items("getLatestTracks")).hasSize(3).containsAll(before);
            program.process().destroy();
            assertThat(program.awaitExit()).isZero();
        }
    }
}
