package dev.weir.storage.log;

import dev.weir.atproto.syntax.Quoting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a Kafka cluster is: {@code HOST:PORT}, or several with commas between. */
public record KafkaAddress(List<String> servers) {
    private static final Pattern SERVER =
            Pattern.compile("(?:[A-Za-z_]+://)?(?:[\\w.-]+|\\[[\\p{XDigit}:.]+]):(\\d{1,5})");

    public static KafkaAddress parse(String text) {
        List<String> servers = List.of(text.strip().split("\\s*,\\s*", -1));
        for (String server : servers) {
            Matcher parts = SERVER.matcher(server);
            if (!parts.matches() || Integer.parseInt(parts.group(1)) > 65_535) {
                throw new IllegalArgumentException(Quoting.quote(server) + " is not a broker's HOST:PORT");
            }
        }
        return new KafkaAddress(servers);
    }

    /** What every client starts from. */
    Map<String, Object> clientSettings(String purpose) {
        return new HashMap<>(Map.of(
                "bootstrap.servers",
                servers,
                "client.id",
                "weir-" + purpose,
                "metric.reporters",
                List.of(),
                "enable.metrics.push",
                false,
                "retry.backoff.ms",
                20));
    }

    @Override
    public String toString() {
        return String.join(",", servers);
    }
}
