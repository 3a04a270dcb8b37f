package dev.weir.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a Java process holds at this moment. Linux only. */
public record Footprint(ProcessHandle process) {
    private static final Pattern TOTAL = Pattern.compile("Total +\\d+ +(\\d+)");

    /** The serial collector compacts fully only every fourth time. Until then, the histogram counts its gaps as arrays. */
    private static final int COLLECTIONS = 4;

    /** The proportional set size of it and of all its descendants. */
    public double megabytes() throws IOException {
        long kibibytes = 0;
        for (ProcessHandle each :
                Stream.concat(Stream.of(process), process.descendants()).toList()) {
            try {
                kibibytes += Files.readAllLines(fileOf(each, "smaps_rollup")).stream()
                        .filter(line -> line.startsWith("Pss:"))
                        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                        .sum();
            } catch (IOException e) {
                if (each.equals(process)) { // any other may have just ended
                    throw e;
                }
            }
        }
        return kibibytes * 1024 / 1e6;
    }

    /** What is left of its heap after a full collection. */
    public double liveHeapMegabytes() throws IOException, InterruptedException {
        double least = Double.MAX_VALUE;
        for (int i = 0; i < COLLECTIONS; i++) {
            least = Math.min(least, collectAndWeigh());
        }
        return least;
    }

    private double collectAndWeigh() throws IOException, InterruptedException {
        String last =
                Child.run(Path.of(System.getProperty("java.home"), "bin", "jcmd"), process.pid(), "GC.class_histogram");
        Matcher total = TOTAL.matcher(last);
        if (!total.find()) {
            throw new IOException("jcmd did not weigh the heap: " + last);
        }
        return Long.parseLong(total.group(1)) / 1e6;
    }

    public long threads() throws IOException {
        return count("task");
    }

    public long openFiles() throws IOException {
        return count("fd");
    }

    private long count(String folder) throws IOException {
        try (Stream<Path> entries = Files.list(fileOf(process, folder))) {
            return entries.count();
        }
    }

    private static Path fileOf(ProcessHandle process, String name) {
        return Path.of("/proc", Long.toString(process.pid()), name);
    }
}
