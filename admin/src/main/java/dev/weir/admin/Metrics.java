package dev.weir.admin;

import com.sun.management.OperatingSystemMXBean;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.Map;

/** Makes the registry behind {@code /metrics}. */
public final class Metrics {
    private static final String PREFIX = "weir.";

    /** Micrometer's names for these break Prometheus's conventions, or say their unit twice. */
    private static final Map<String, String> RENAMED = Map.of(
            "system.cpu.count", "system.cpus",
            "process.files.open", "process.open.files",
            "process.files.max", "process.max.files",
            "jvm.buffer.count", "jvm.buffers");

    private Metrics() {}

    /** It starts with the JVM's own figures. Every name in it starts with {@code weir_}. */
    public static PrometheusMeterRegistry newRegistry() {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        registry.config().meterFilter(MeterFilter.denyNameStartsWith(PREFIX + "process.cpu.time")); // in nanoseconds
        registry.config().meterFilter(new MeterFilter() {
            @Override
            public Meter.Id map(Meter.Id id) {
                String name = id.getName();
                return name.startsWith(PREFIX) ? id : id.withName(PREFIX + RENAMED.getOrDefault(name, name));
            }
        });
        new JvmMemoryMetrics().bindTo(registry);
        new ProcessorMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
        new FileDescriptorMetrics().bindTo(registry);
        FunctionCounter.builder(
                        "process.cpu",
                        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class),
                        bean -> bean.getProcessCpuTime() / 1e9)
                .description("Processor time used")
                .baseUnit("seconds")
                .register(registry);
        // Micrometer's own series for collections appear only after the first one.
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            FunctionCounter.builder("jvm.gc", collector, bean -> bean.getCollectionTime() / 1000.0)
                    .description("Time spent collecting garbage")
                    .baseUnit("seconds")
                    .tag("gc", collector.getName())
                    .register(registry);
        }
        Gauge.builder("jvm.threads", ManagementFactory.getThreadMXBean()::getThreadCount)
                .description("Live threads")
                .register(registry);
        return registry;
    }
}
