package dev.weir.atproto.concurrent;

import static java.util.Objects.requireNonNullElse;

import dev.weir.atproto.syntax.Quoting;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a job on a thread of its own until it is closed, and starts it again after each failure. Weir's roles keep
 * nothing in memory that they cannot get back, so starting again is how they all recover.
 */
public final class Supervisor implements AutoCloseable {
    /** Work that goes on until the signal is raised, or until there is none left. */
    @FunctionalInterface
    public interface Job {
        void run(StopSignal stop) throws Exception;
    }

    private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
    private static final Backoff RESTARTS = new Backoff(Duration.ofMillis(200), Duration.ofSeconds(3));
    private static final Duration HEALTHY_RUN = Duration.ofSeconds(30);
    private static final Duration CLOSE_LIMIT = Duration.ofSeconds(10);

    private final StopSignal stop = new StopSignal();
    private final Thread thread;
    private volatile String lastProblem = "";

    public Supervisor(String name, Job job) {
        thread = Threads.start(name, () -> supervise(name, job));
    }

    private void supervise(String name, Job job) {
        for (int failures = 1; !stop.isRaised(); failures++) {
            long started = System.nanoTime();
            try {
                job.run(stop);
                return;
            } catch (Exception e) {
                Fatal.within(e).ifPresent(fatal -> {
                    throw fatal;
                });
                if (System.nanoTime() - started > HEALTHY_RUN.toNanos()) {
                    failures = 1;
                }
                String problem = describe(e);
                if (!stop.isRaised() && (failures == 1 || !problem.equals(lastProblem))) {
                    LOG.warn("{} failed and will start again: {}", name, problem);
                    LOG.debug("The failure in full", e);
                }
                lastProblem = problem;
                stop.pause(RESTARTS.after(failures));
            }
        }
    }

    /** Why the job last failed; empty if it never has. */
    public String lastProblem() {
        return lastProblem;
    }

    /** The messages of a failure and its causes, on one line. */
    public static String describe(Throwable failure) {
        StringBuilder text = new StringBuilder();
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            boolean isWrapper =
                    cause.getCause() != null && cause.getCause().toString().equals(cause.getMessage());
            String message =
                    requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
            if (!isWrapper && text.indexOf(message) < 0) {
                text.append(text.isEmpty() ? "" : ": ").append(message);
            }
        }
        return Quoting.oneLine(text.toString(), 1000);
    }

    @Override
    public void close() {
        stop.raise();
        if (!Threads.join(thread, CLOSE_LIMIT)) {
            thread.interrupt();
        }
    }
}
