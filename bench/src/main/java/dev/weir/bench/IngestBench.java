package dev.weir.bench;

import java.io.IOException;
import java.nio.file.Path;

/** Times a cold Weir on a new folder, from socket to queryable row, and Bluesky's consumer on a shorter corpus. */
record IngestBench(Path command, Lab lab, Corpus corpus, Corpus shorter) {
    /** Throws unless the end state is exact, no repository was fetched, and every tracked commit was verified. */
    void run(Report report) throws IOException, InterruptedException {
        double baseline = lab.baseline(shorter);
        report.figure("baseline", baseline, "commits/s on " + shorter.commits() + " commits");
        try (ScratchFolder data = ScratchFolder.create();
                Lab.Server relay = lab.serve(corpus, 0);
                Subject weir =
                        Subject.launch(command, relay, "--data", data.path(), "--backfill", "off", "--cursor", 0)) {
            double rate = corpus.commits() / weir.timeCatchingUp(relay, corpus.lastSeq());
            long verified = weir.status().requiredAt("/ingest/verifiedCommits").longValue();
            EndState.require("verified commits", verified, corpus.trackedCommits());
            EndState.require("getRepo calls", relay.statistic("getRepoCalls"), 0L);
            int records = new EndState(weir, corpus).check();
            report.figure(
                    "ingest",
                    rate,
                    "commits/s on " + corpus.commits() + " commits: " + verified + " tracked and verified, " + records
                            + " records exact");
            report.atLeast(15, "ratio", rate / baseline, "times the baseline");
        }
    }
}
