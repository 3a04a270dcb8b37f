package dev.weir.bench.harness;

import static java.util.Objects.requireNonNull;

import dev.weir.bench.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The processor time that some processes use from now on, their children included. Linux only. */
public final class Meter {
    private static final double MICROS_PER_TICK = 10_000;

    private final Map<String, ProcessHandle> processes;
    private final Map<String, Long> start = new HashMap<>();

    public Meter(Map<String, ProcessHandle> processes) throws IOException {
        this.processes = new TreeMap<>(processes);
        for (String name : processes.keySet()) {
            start.put(name, ticksOf(name));
        }
    }

    /** For a Weir with its embedded servers. */
    public static Meter of(Subject weir) throws IOException {
        return new Meter(Map.of("Weir", weir.child().process().toHandle()));
    }

    /** What all of them have used. */
    public double micros() throws IOException {
        long ticks = 0;
        for (String name : processes.keySet()) {
            ticks += ticksOf(name) - start.getOrDefault(name, 0L);
        }
        return ticks * MICROS_PER_TICK;
    }

    /** Reports each process's share of one unit of work. */
    public void report(Report report, String label, long units, String unit) throws IOException {
        for (String name : processes.keySet()) {
            long ticks = ticksOf(name) - start.getOrDefault(name, 0L);
            report.figure(label, ticks * MICROS_PER_TICK / units, "µs of " + name + " for each " + unit);
        }
    }

    /** A child that has ended is counted by its parent. */
    private long ticksOf(String name) throws IOException {
        ProcessHandle root = requireNonNull(processes.get(name));
        long ticks = 0;
        for (ProcessHandle process :
                Stream.concat(Stream.of(root), root.descendants()).toList()) {
            Path stat = Path.of("/proc", Long.toString(process.pid()), "stat");
            if (Files.exists(stat)) {
                String line = Files.readString(stat);
                ticks += Stream.of(line.substring(line.lastIndexOf(')') + 2).split(" ", -1))
                        .skip(11) // to utime, stime, cutime and cstime
                        .limit(4)
                        .mapToLong(Long::parseLong)
                        .sum();
            }
        }
        return ticks;
    }
}
