package dev.weir.cli.client;

import dev.weir.cli.options.Terminal;
import java.time.Duration;
import java.util.Locale;

/** Shows how far a job is: on a terminal one line that is redrawn, and elsewhere a plain line every few seconds. */
public final class ProgressLine {
    private static final long PLAIN_INTERVAL = Duration.ofSeconds(2).toNanos();
    private static final String CLEAR_LINE = "\r\033[K";

    private final Terminal terminal;
    private final String label;
    private final String unit;
    private final long started;
    private long lastPlain;
    private boolean isDrawn;

    /** Times are those of {@link System#nanoTime}. */
    public ProgressLine(Terminal terminal, String label, String unit, long now) {
        this.terminal = terminal;
        this.label = label;
        this.unit = unit;
        started = now;
        lastPlain = now - PLAIN_INTERVAL;
    }

    public void show(long done, long total, long now) {
        if (terminal.isInteractive()) {
            terminal.err().print(CLEAR_LINE + describe(done, total, now));
            terminal.err().flush();
            isDrawn = true;
        } else if (now - lastPlain >= PLAIN_INTERVAL) {
            terminal.err().println(describe(done, total, now));
            lastPlain = now;
        }
    }

    private String describe(long done, long total, long now) {
        if (total == 0) {
            return label + "...";
        }
        String counts = String.format(Locale.ROOT, "%s: %,d of %,d %s", label, done, total, unit);
        if (done == 0 || now == started) {
            return counts;
        }
        double rate = done * 1e9 / (now - started);
        Duration left = Duration.ofSeconds((long) Math.ceil(Math.max(0, total - done) / rate));
        return counts
                + String.format(Locale.ROOT, rate < 10 ? ", %.1f/s" : ", %,.0f/s", rate)
                + String.format(
                        Locale.ROOT, ", %d:%02d:%02d left", left.toHours(), left.toMinutesPart(), left.toSecondsPart());
    }

    /** Makes room for other output. */
    public void clear() {
        if (isDrawn) {
            terminal.err().print(CLEAR_LINE);
            terminal.err().flush();
            isDrawn = false;
        }
    }
}
