package dev.weir.cli.recovery;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.cli.client.ProgressLine;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Terminal;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Shows how far work that runs in this process has got, and ends it after Ctrl-C. */
final class Progress implements AutoCloseable {
    private final ProgressLine line;
    private final StopSignal stop;

    Progress(Terminal terminal, String label, String unit, StopSignal stop) {
        line = new ProgressLine(terminal, label, unit, System.nanoTime());
        this.stop = stop;
    }

    /** The total is 0 if it is not known. */
    void see(long done, long total) {
        if (stop.isRaised()) {
            throw new CommandException("Stopped.");
        }
        line.show(done, total, System.nanoTime());
    }

    /** The same stream, with each write counting as a step. */
    OutputStream watching(OutputStream target) {
        return new FilterOutputStream(target) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                see(0, 0);
                out.write(bytes, offset, length);
            }
        };
    }

    @Override
    public void close() {
        line.clear();
    }
}
