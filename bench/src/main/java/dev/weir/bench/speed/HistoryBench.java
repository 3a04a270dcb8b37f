package dev.weir.bench.speed;

import dev.weir.bench.harness.Child;
import dev.weir.bench.harness.Corpus;
import dev.weir.bench.harness.EndState;
import dev.weir.bench.harness.Lab;
import dev.weir.bench.harness.ScratchFolder;
import dev.weir.bench.harness.Subject;
import dev.weir.bench.report.Row;
import dev.weir.bench.report.Scoreboard;
import java.io.IOException;
import java.nio.file.Path;

/** Times a cold Weir that gets everything by backfill, and then a replay of that. Both must end exact. */
public record HistoryBench(Path command, Lab lab, Corpus corpus) {
    public void run(Scoreboard board) throws IOException, InterruptedException {
        try (ScratchFolder data = ScratchFolder.create();
                Lab.Server relay = lab.serve(corpus, 0);
                Subject weir = Subject.launch(
                        command, relay, "--data", data.path(), "--backfill", "all", "--cursor", corpus.lastSeq())) {
            double seconds = weir.timeCatchingUp(relay, 0);
            EndState.require("frames sent", relay.statistic("framesSent"), 0L);
            int records = new EndState(weir, corpus).check();
            board.add(Row.BACKFILL, records / seconds);

            long started = System.nanoTime();
            Child.run(command, "replay", "--app", "music", "--admin", weir.admin());
            seconds = (System.nanoTime() - started) / 1e9;
            board.add(Row.REPLAY, new EndState(weir, corpus).check() / seconds);
        }
    }
}
