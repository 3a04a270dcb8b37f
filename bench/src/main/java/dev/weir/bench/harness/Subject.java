package dev.weir.bench.harness;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.embedded.process.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** The Weir under test, reading a lab. Unless its options name apps, it has the music app. */
public record Subject(Child child, String api, String admin) implements AutoCloseable {
    private static final Duration LIMIT = Duration.ofMinutes(15);
    private static final Duration POLL = Duration.ofMillis(200);

    /** A test that may fail to be made. */
    @FunctionalInterface
    public interface Condition {
        boolean holds() throws IOException, InterruptedException;
    }

    /** Returns at once, before it is up. */
    public static Subject launch(Path weir, Lab.Server relay, Object... options) throws IOException {
        return launch(weir, relay.url(), relay.url(), options);
    }

    /** The same for a relay that also resolves handles, and a directory apart from it. */
    public static Subject launch(Path weir, String relay, String plc, Object... options) throws IOException {
        List<Integer> ports = Ports.free(2);
        Stream<Object> command = Stream.<List<Object>>of(
                        List.of(
                                weir,
                                "run",
                                "--port",
                                ports.get(0),
                                "--admin-port",
                                ports.get(1),
                                "--log-level",
                                "error"),
                        List.of("--relay", relay, "--plc", plc, "--handle-resolver", relay, "--outbound", "loopback"),
                        List.of(options).contains("--app") ? List.of() : List.of("--app", "music"))
                .flatMap(List::stream);
        return new Subject(
                Child.start(Stream.concat(command, Stream.of(options)).toArray()),
                "http://127.0.0.1:" + ports.get(0),
                "http://127.0.0.1:" + ports.get(1));
    }

    /** Returns the last {@link System#nanoTime} at which the condition surely did not hold. A failure to test it is a no. */
    public long await(Duration interval, Condition condition) throws IOException, InterruptedException {
        long before = System.nanoTime();
        long deadline = before + LIMIT.toNanos();
        for (long asked = before; !holds(condition); asked = System.nanoTime()) {
            before = asked;
            if (child.process().waitFor(interval.toMillis(), TimeUnit.MILLISECONDS)
                    || System.nanoTime() - deadline > 0) {
                throw new IOException("Weir ended, or was stuck for " + LIMIT.toMinutes() + " minutes");
            }
        }
        return before;
    }

    private static boolean holds(Condition condition) throws InterruptedException {
        try {
            return condition.holds();
        } catch (IOException e) {
            return false;
        }
    }

    /** Returns the seconds from the relay's accepting its socket until it has caught up with that {@code seq}. */
    public double timeCatchingUp(Lab.Server relay, long seq) throws IOException, InterruptedException {
        long started = awaitConnection(relay);
        awaitCaughtUp(seq);
        return (System.nanoTime() - started) / 1e9;
    }

    /** Returns a {@link System#nanoTime} just before the relay was first asked for anything. */
    public long awaitConnection(Lab.Server relay) throws IOException, InterruptedException {
        return await(
                Duration.ofMillis(20), () -> relay.statistic("subscriptions") + relay.statistic("getRepoCalls") > 0);
    }

    public void awaitCaughtUp(long seq) throws IOException, InterruptedException {
        await(POLL, () -> {
            JsonNode status = status();
            return status.required("cursor").longValue() >= seq
                    && status.required("caughtUp").booleanValue();
        });
    }

    /** Waits for the cursor to pass where it is first seen, and then for the tables to have all that. */
    public void awaitIndexing(long lastSeq) throws IOException, InterruptedException {
        AtomicLong first = new AtomicLong(-1);
        await(Duration.ofMillis(100), () -> {
            long cursor = status().required("cursor").longValue();
            first.compareAndSet(-1, cursor);
            return cursor > first.get() || cursor == lastSeq;
        });
        if (first.get() == lastSeq) {
            throw new IOException("The stream has run out, so there is no load. Ask for a shorter run.");
        }
        await(
                Duration.ofMillis(100),
                () -> Http.get(admin + "/settled").required("settled").booleanValue());
    }

    /** Returns when it has answered a query. */
    public void awaitAnswer() throws IOException, InterruptedException {
        await(
                Duration.ofMillis(50),
                () -> Http.get(api + "/xrpc/dev.weir.music.getLatestTracks").has("items"));
    }

    public Footprint footprint() {
        return new Footprint(child.process().toHandle());
    }

    public JsonNode status() throws IOException, InterruptedException {
        return Http.get(admin + "/status");
    }

    @Override
    public void close() {
        child.close();
    }
}
