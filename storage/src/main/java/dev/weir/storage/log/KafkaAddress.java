package dev.weir.storage.log;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.storage.StorageException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Where a Kafka cluster is, and how to connect to it. Its text never shows the properties, which may hold a password.
 *
 * @param servers each as {@code HOST:PORT}
 * @param properties the operator's own for every client, such as those of TLS and SASL
 */
public record KafkaAddress(List<String> servers, Map<String, String> properties) {
    private static final Pattern SERVER =
            Pattern.compile("(?:[A-Za-z_]+://)?(?:[\\w.-]+|\\[[\\p{XDigit}:.]+]):(\\d{1,5})");

    /** A file that other clients use too may have these. Weir's promises rest on its own values for them. */
    private static final Pattern RESERVED = Pattern.compile(
            "bootstrap\\..*|acks|retries|enable\\.idempotence|transactional\\.id|group\\..*|(key|value)\\.(de)?serializer");

    /** Reads {@code HOST:PORT}, or several with commas between. */
    public static KafkaAddress parse(String text) {
        List<String> servers = List.of(text.strip().split("\\s*,\\s*", -1));
        for (String server : servers) {
            if (server.contains("@")) {
                throw new IllegalArgumentException("a broker's address takes no login. That goes in --kafka-config");
            }
            Matcher parts = SERVER.matcher(server);
            if (!parts.matches() || Integer.parseInt(parts.group(1)) > 65_535) {
                throw new IllegalArgumentException(Quoting.quote(server) + " is not a broker's HOST:PORT");
            }
        }
        return new KafkaAddress(servers, Map.of());
    }

    /**
     * Reads a file of client properties, as Kafka's own tools take it.
     *
     * @throws IllegalArgumentException if it cannot be read
     */
    public static Map<String, String> readProperties(Path file) {
        Properties read = new Properties();
        try {
            read.load(new StringReader(
                    Files.readString(file, StandardCharsets.UTF_8).replaceFirst("^\\x{feff}", "")));
        } catch (IOException e) {
            throw new IllegalArgumentException(file + " is not a file of UTF-8 text that can be read", e);
        }
        return read.stringPropertyNames().stream()
                .filter(name -> !RESERVED.matcher(name).matches())
                .collect(Collectors.toMap(
                        name -> name, name -> read.getProperty(name).strip()));
    }

    public KafkaAddress with(Map<String, String> newProperties) {
        return new KafkaAddress(servers, newProperties);
    }

    /** What every client starts from. What a client then sets itself comes before the operator's properties. */
    Map<String, Object> clientSettings(String purpose) {
        Map<String, Object> settings = new HashMap<>(Map.of(
                "client.id",
                "weir-" + purpose,
                "metric.reporters",
                List.of(),
                "enable.metrics.push",
                false,
                "retry.backoff.ms",
                20));
        settings.putAll(properties);
        settings.put("bootstrap.servers", servers);
        return settings;
    }

    /** Waits for an answer of this cluster. A failure is a {@link StorageException} with Kafka's own as its cause. */
    <T> T await(Future<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            String state = "";
            if (e.getCause() instanceof TimeoutException) {
                state = " does not answer. Is it running, at that address? If it needs TLS or SASL, see --kafka-config";
            } else if (e.getCause() instanceof AuthenticationException) {
                state = " and Weir could not authenticate each other. Check --kafka-config";
            }
            throw new StorageException("Kafka at " + this + state, requireNonNullElse(e.getCause(), e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StorageException("Interrupted while waiting for Kafka", e);
        }
    }

    @Override
    public String toString() {
        return String.join(",", servers);
    }
}
