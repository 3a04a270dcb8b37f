package dev.weir.ingest.pipeline;

import dev.weir.ingest.firehose.FrameSink;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the relay's numbers for signs that events were lost, or that it has begun to count afresh. For one thread. */
final class Numbering {

    private static final Logger LOG = LoggerFactory.getLogger(Numbering.class);

    /** A relay may skip numbers. At the start of a connection, which is where events get lost, less is let pass. */
    private static final int LARGEST_FIRST_STEP = 10;

    private static final int LARGEST_STEP = 1000;

    private final Consumer<String> onGap;
    private boolean isFirst = true;
    private volatile @Nullable String problem;

    Numbering(Consumer<String> onGap) {
        this.onGap = onGap;
    }

    void connected() {
        isFirst = true;
    }

    /** Call it before the frame can move the cursor, so that no stored cursor is past a gap that is not stored. */
    void see(long seq, long cursor) {
        if (seq == 0) {
            return;
        } else if (cursor > 0 && seq - cursor > (isFirst ? LARGEST_FIRST_STEP : LARGEST_STEP)) {
            onGap.accept("the relay went from seq " + cursor + " to " + seq);
        } else if (problem == null && cursor - seq > (isFirst ? LARGEST_FIRST_STEP : LARGEST_STEP)) {
            problem = "it sends seq " + seq + " though the cursor is " + cursor + ", so its frames count as repeats. "
                    + FrameSink.WAY_OUT;
            LOG.warn("The relay has gone back: {}", problem);
        }
        problem = seq >= cursor ? null : problem;
        isFirst = false;
    }

    @Nullable
    String problem() {
        return problem;
    }
}
