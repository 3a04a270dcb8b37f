package dev.weir.bench;

import java.io.IOException;
import java.nio.file.Path;

/** Times a cold Weir that gets everything by backfill, and then a replay of that. Both must end exact. */
record HistoryBench(Path command, Lab lab, Corpus corpus) {
    void run(Report report) throws IOException, InterruptedException {
        try (ScratchFolder data = ScratchFolder.create();
                Lab.Server relay = lab.serve(corpus, 0);
                Subject weir = Subject.launch(
                        command, relay, "--data", data.path(), "--backfill", "all", "--cursor", corpus.lastSeq())) {
            double seconds = weir.timeCatchingUp(relay, 0);
            EndState.require("frames sent", relay.statistic("framesSent"), 0L);
            int records = new EndState(weir, corpus).check();
            report.atLeast(
                    8000,
                    "backfill",
                    records / seconds,
                    "records/s on " + records + " records in " + relay.statistic("getRepoCalls") + " repositories");

            long started = System.nanoTime();
            Child.run(command, "replay", "--app", "music", "--admin", weir.admin());
            seconds = (System.nanoTime() - started) / 1e9;
            report.atLeast(15_000, "replay", new EndState(weir, corpus).check() / seconds, "records/s");
        }
    }
}
