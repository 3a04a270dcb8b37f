package dev.weir.bench.speed;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.bench.harness.Meter;
import dev.weir.bench.harness.Subject;
import dev.weir.bench.harness.Tracks;
import dev.weir.bench.library.Library;
import dev.weir.bench.load.Latencies;
import dev.weir.bench.load.OpenLoop;
import dev.weir.bench.load.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** The loads of queries on one Weir that has a library. */
final class Reads {
    private static final int MORE_THAN_ENOUGH = 1500;
    private static final int HALF_RATE = 500;
    private static final int OTHER_RATE = 100;
    private static final Duration LONG = Duration.ofSeconds(8);
    private static final Duration SHORT = Duration.ofSeconds(2);
    private static final int WARM_UPS = 4;

    private final Subject weir;
    private final Workload workload;
    private final OpenLoop load;
    private final List<Nsid> others;

    /** Throws unless it serves exactly the library's tracks and counts. */
    Reads(Subject weir, Library library) throws IOException, InterruptedException {
        this.weir = weir;
        workload = new Workload(library);
        load = new OpenLoop(weir);
        others = workload.others(weir);
        workload.useCursors(Tracks.check(weir, library.tracks()));
        for (int i = 0; i < WARM_UPS; i++) {
            mostLists();
        }
    }

    void warmUpOthers() throws IOException, InterruptedException {
        for (Nsid method : others) {
            workload.learnCursors(weir, method);
        }
        load.run(() -> workload.callAny(others), MORE_THAN_ENOUGH, LONG.multipliedBy(2));
    }

    double mostLists() throws IOException, InterruptedException {
        return flood().answersPerSecond();
    }

    private OpenLoop.Outcome flood() throws IOException, InterruptedException {
        return load.run(() -> workload.call(Workload.LATEST), MORE_THAN_ENOUGH, LONG);
    }

    double microsPerList() throws IOException, InterruptedException {
        Meter meter = Meter.of(weir);
        int answers = flood().answers();
        return meter.micros() / answers;
    }

    Latencies lists() throws IOException, InterruptedException {
        return load.run(() -> workload.call(Workload.LATEST), HALF_RATE, LONG).latencies();
    }

    Latencies mix() throws IOException, InterruptedException {
        return load.run(() -> workload.callAny(others), OTHER_RATE, LONG).latencies();
    }

    double slowestOther() throws IOException, InterruptedException {
        return slowest(false, OTHER_RATE, SHORT);
    }

    double slowestSearch() throws IOException, InterruptedException {
        return slowest(true, OTHER_RATE, SHORT);
    }

    double slowestQuietSearch() throws IOException, InterruptedException {
        return slowest(true, OTHER_RATE / 4, SHORT.multipliedBy(2));
    }

    /** Each query has the load to itself. Returns the worst p99. */
    private double slowest(boolean ofSearches, int rate, Duration time) throws IOException, InterruptedException {
        double worst = 0;
        for (Nsid method : others) {
            if (method.value().contains(".search") == ofSearches) {
                load.run(() -> workload.call(method), rate, SHORT.dividedBy(5)); // so that the load is a steady one
                Latencies times =
                        load.run(() -> workload.call(method), rate, time).latencies();
                System.out.println("  " + method + ": " + times);
                worst = Math.max(worst, times.p99());
            }
        }
        return worst;
    }
}
