package dev.weir.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Times the demo's first start, and weighs it once it has settled at its default rate. It needs Linux. */
final class DemoBench {
    private static final Duration SETTLING = Duration.ofSeconds(30);

    private DemoBench() {}

    static void run(Path weir, Report report) throws IOException, InterruptedException {
        long started = System.nanoTime();
        try (ScratchFolder data = ScratchFolder.create();
                Child demo = Child.start(
                        weir, "demo", "--data", data.path(), "--port", 0, "--admin-port", 0, "--log-level", "warn")) {
            if (Http.get(demo.awaitMatch("curl '(.*)'")).required("items").isEmpty()) {
                throw new IOException("The demo's first answer has no tracks");
            }
            report.under(15, "demo start", (System.nanoTime() - started) / 1e9, "s to the first tracks");
            Thread.sleep(SETTLING.toMillis());
            long kibibytes = proportionalSize(demo.process().toHandle());
            for (ProcessHandle child : demo.process().descendants().toList()) {
                kibibytes += proportionalSize(child);
            }
            report.under(700, "demo idle", kibibytes * 1024 / 1e6, "MB PSS, all processes");
        }
    }

    private static long proportionalSize(ProcessHandle process) throws IOException {
        try {
            return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "smaps_rollup")).stream()
                    .filter(line -> line.startsWith("Pss:"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException e) {
            if (process.isAlive()) {
                throw e;
            }
            return 0;
        }
    }
}
