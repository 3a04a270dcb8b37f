package dev.weir.cli.instance;

import dev.weir.admin.access.AdminGuard;
import dev.weir.atproto.concurrent.StopSignal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The first steps of a stop. The admin port outlives them, so that a load balancer can see that Weir is leaving. */
record Drain(AdminGuard admin, @Nullable ApiRole api, Duration delay) implements AutoCloseable {
    @Override
    public void close() {
        admin.drain();
        if (api != null) {
            new StopSignal().pause(delay);
            api.server().close();
        }
    }
}
