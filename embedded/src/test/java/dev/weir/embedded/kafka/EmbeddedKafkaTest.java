package dev.weir.embedded.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedKafkaTest {
    @Test
    void aPathThatKafkaWouldSplitIsRefused(@TempDir Path root) {
        assertThatThrownBy(() -> EmbeddedKafka.start(root.resolve("a,b"))).hasMessageContaining("comma");
        assertThat(root).isEmptyDirectory();
    }

    @Test
    void topicsSurviveARestartOnOtherPorts(@TempDir Path root) throws Exception {
        Path folder = Files.createDirectory(root.resolve("a name with spaces"));
        try (EmbeddedKafka kafka = EmbeddedKafka.start(folder);
                Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
            admin.createTopics(List.of(new NewTopic("kept", 1, (short) 1)))
                    .all()
                    .get();
        }
        try (EmbeddedKafka kafka = EmbeddedKafka.start(folder);
                Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
            assertThat(admin.listTopics().names().get()).containsExactly("kept");
        }
    }
}
