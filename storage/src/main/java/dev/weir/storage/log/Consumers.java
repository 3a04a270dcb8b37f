package dev.weir.storage.log;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** What every reader of the log must be, whatever else its settings say. */
final class Consumers {
    private Consumers() {}

    /** It sees only committed entries, changes nothing at the broker, and fails rather than skip what has been lost. */
    static KafkaConsumer<byte[], byte[]> ofCommitted(Map<String, Object> settings) {
        Map<String, Object> all = new HashMap<>(settings);
        all.put("isolation.level", "read_committed");
        all.put("enable.auto.commit", false);
        all.put("auto.offset.reset", "none");
        all.put("allow.auto.create.topics", false);
        return new KafkaConsumer<>(all, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }
}
