package dev.weir.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Times the demo's first start, and weighs it once it has settled at its default rate. It needs Linux. */
final class DemoBench {
    private static final Duration SETTLING = Duration.ofSeconds(30);

    record Result(double startSeconds, double idleMegabytes) {}

    private DemoBench() {}

    static Result run(Path weir) throws IOException, InterruptedException {
        long started = System.nanoTime();
        try (ScratchFolder data = ScratchFolder.create();
                Child demo = Child.start(
                        weir, "demo", "--data", data.path(), "--port", 0, "--admin-port", 0, "--log-level", "warn")) {
            if (Http.get(demo.awaitMatch("curl '(.*)'")).required("items").isEmpty()) {
                throw new IOException("The demo's first answer has no tracks");
            }
            double seconds = (System.nanoTime() - started) / 1e9;
            Thread.sleep(SETTLING.toMillis());
            long kibibytes = proportionalSize(demo.process().toHandle());
            for (ProcessHandle child : demo.process().descendants().toList()) {
                kibibytes += proportionalSize(child);
            }
            return new Result(seconds, kibibytes * 1024 / 1e6);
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
