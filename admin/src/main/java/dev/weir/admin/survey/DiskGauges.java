package dev.weir.admin.survey;

import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogSpace;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.File;
import java.nio.file.Path;

/** The room on this machine's disk and on the brokers'. */
final class DiskGauges {
    private final MeterRegistry registry;
    private final Reading free;
    private final Reading size;

    DiskGauges(MeterRegistry registry) {
        this.registry = registry;
        free = new Reading(registry, "weir.disk.free.bytes", "The room that is left on a disk", "disk");
        size = new Reading(registry, "weir.disk.size.bytes", "The size of a disk", "disk");
    }

    private void set(String disk, double freeBytes, double totalBytes) {
        free.set(freeBytes, disk);
        size.set(totalBytes, disk);
    }

    Gauges local(Path folder) {
        File file = folder.toFile();
        return new Gauges() {
            @Override
            public void measure() {
                long total = file.getTotalSpace();
                if (total == 0) {
                    failed();
                } else {
                    set("local", (double) file.getUsableSpace(), (double) total);
                }
            }

            @Override
            public void failed() {
                set("local", Double.NaN, Double.NaN);
            }
        };
    }

    Gauges brokers(Log log) {
        Reading logSize =
                new Reading(registry, "weir.log.size.bytes", "The log on the brokers' disks, with its replicas");
        return new Gauges() {
            @Override
            public void measure() {
                LogSpace space = log.space();
                logSize.set((double) space.bytes());
                space.fullestDisk()
                        .ifPresentOrElse(
                                disk -> set("kafka", (double) disk.freeBytes(), (double) disk.totalBytes()),
                                () -> set("kafka", Double.NaN, Double.NaN));
            }

            @Override
            public void failed() {
                logSize.set(Double.NaN);
                set("kafka", Double.NaN, Double.NaN);
            }
        };
    }
}
