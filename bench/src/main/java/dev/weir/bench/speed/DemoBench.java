package dev.weir.bench.speed;

import dev.weir.bench.harness.Child;
import dev.weir.bench.harness.Footprint;
import dev.weir.bench.harness.Http;
import dev.weir.bench.harness.ScratchFolder;
import dev.weir.bench.report.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** Times the demo's first start, and weighs it once it has settled at its default rate. It needs Linux. */
public final class DemoBench {
    private static final Duration SETTLING = Duration.ofSeconds(30);

    private DemoBench() {}

    public static void run(Path weir, Report report) throws IOException, InterruptedException {
        long started = System.nanoTime();
        try (ScratchFolder data = ScratchFolder.create();
                Child demo = Child.start(
                        weir, "demo", "--data", data.path(), "--port", 0, "--admin-port", 0, "--log-level", "warn")) {
            if (Http.get(demo.awaitMatch("curl '(.*)'")).required("items").isEmpty()) {
                throw new IOException("The demo's first answer has no tracks");
            }
            report.under(15, "demo start", (System.nanoTime() - started) / 1e9, "s to the first tracks");
            Thread.sleep(SETTLING.toMillis());
            report.under(
                    700, "demo idle", new Footprint(demo.process().toHandle()).megabytes(), "MB PSS, all processes");
        }
    }
}
