package dev.weir.bench.load;

import dev.weir.bench.harness.Background;
import dev.weir.bench.harness.Http;
import dev.weir.bench.harness.Subject;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Sends requests on a timetable, whatever has become of the earlier ones. Each is timed from when it was due, so a stall
 * counts against all that had to wait for it.
 */
public record OpenLoop(Subject weir) {
    private static final int LINES = 32;
    private static final long HEAD_START = Duration.ofMillis(50).toNanos();

    /** A request that was still unsent at the end counts as answered then. */
    public record Outcome(int answers, double answersPerSecond, Latencies latencies) {}

    /** Fails if any answer is not a 200. Tokens last a minute, so the time must be shorter. */
    public Outcome run(Supplier<Call> calls, int perSecond, Duration time) throws IOException, InterruptedException {
        URI api = URI.create(weir.api());
        String service = Http.get(api + "/.well-known/did.json").required("id").asText();
        List<byte[]> requests = Stream.generate(calls)
                .limit(perSecond * time.toMillis() / 1000)
                .map(call -> call.toRequest(api.getAuthority(), service))
                .toList();
        long[] nanos = new long[requests.size()];
        AtomicInteger next = new AtomicInteger();
        long start = System.nanoTime() + HEAD_START;
        long end = start + time.toNanos() + HEAD_START;
        Callable<Integer> sender = () -> {
            int answered = 0;
            try (Line line = new Line(api)) {
                for (int i = next.getAndIncrement(); i < nanos.length; i = next.getAndIncrement()) {
                    long due = start + i * 1_000_000_000L / perSecond;
                    sleepUntil(due);
                    if (System.nanoTime() - end < 0) {
                        line.send(requests.get(i));
                        answered++;
                    }
                    nanos[i] = System.nanoTime() - due;
                }
            }
            return answered;
        };
        int answered = 0;
        for (Background<Integer> each :
                Stream.generate(() -> Background.start(sender)).limit(LINES).toList()) {
            answered += each.get();
        }
        return new Outcome(answered, answered * 1e9 / (System.nanoTime() - start), new Latencies(nanos));
    }

    /** The moment is one of {@link System#nanoTime}. */
    public static void sleepUntil(long moment) {
        for (long left = moment - System.nanoTime(); left > 0; left = moment - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }
}
