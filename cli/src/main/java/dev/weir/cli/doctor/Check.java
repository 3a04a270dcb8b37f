package dev.weir.cli.doctor;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.cli.options.CommandException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * One thing that is looked at.
 *
 * @param remedy what to do if the look throws, or does not end in time
 */
record Check(String name, String remedy, Callable<Finding> look) {
    private static final Duration GLANCE = Duration.ofMillis(20);

    static Check skipped(String name, String reason) {
        return new Check(name, "", () -> Finding.skipped(reason));
    }

    /** Starts it on a thread of its own, which is left behind if it hangs. */
    private CompletableFuture<Finding> start(Duration limit) {
        return CompletableFuture.supplyAsync(this::attempt, work -> Threads.start("doctor-" + name, work))
                .completeOnTimeout(
                        Finding.failed("No answer within " + limit.toSeconds() + " s.", remedy),
                        limit.toMillis(),
                        TimeUnit.MILLISECONDS);
    }

    private Finding attempt() {
        try {
            return look.call();
        } catch (Exception | LinkageError e) {
            return Finding.failed(Finding.sentence(Supervisor.describe(e)), remedy);
        }
    }

    /** Runs them side by side, and gives their findings by name, in their order. */
    static Map<String, Finding> runAll(List<Check> checks, Duration limit, StopSignal stop) {
        Map<String, CompletableFuture<Finding>> running = new LinkedHashMap<>();
        checks.forEach(check -> running.put(check.name, check.start(limit)));
        while (!running.values().stream().allMatch(CompletableFuture::isDone)) {
            if (!stop.pause(GLANCE)) {
                throw new CommandException("Stopped.");
            }
        }
        Map<String, Finding> findings = new LinkedHashMap<>();
        running.forEach((name, finding) -> findings.put(name, finding.join()));
        return findings;
    }
}
