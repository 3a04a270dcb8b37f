package dev.weir.bench.faults;

import dev.weir.bench.harness.Backends;
import dev.weir.bench.harness.Corpus;
import dev.weir.bench.harness.EndState;
import dev.weir.bench.harness.Http;
import dev.weir.bench.harness.Lab;
import dev.weir.bench.harness.ScratchFolder;
import dev.weir.bench.harness.Subject;
import dev.weir.bench.report.Report;
import dev.weir.embedded.process.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Two processes of each role on a stream with faults, while each in turn gets {@code kill -9} and is started again. */
public record Cluster(Path command, Lab lab, Corpus corpus) {
    private static final int FRAMES_PER_SECOND = 60;
    private static final Duration POLL = Duration.ofMillis(100);
    private static final List<String> ROLES = List.of("ingest", "indexer", "api");

    public void run(Report report) throws IOException, InterruptedException {
        int port = Ports.free(1).get(0);
        List<Subject> processes = new ArrayList<>();
        try (ScratchFolder data = ScratchFolder.create();
                Backends backends = Backends.start(data.path());
                Lab.Server relay = lab.serve(corpus, port, "--rate", FRAMES_PER_SECOND)) {
            try {
                for (int i = 0; i < 2 * ROLES.size(); i++) { // all at once, on an empty database
                    processes.add(backends.launch(command, relay, ROLES.get(i % ROLES.size())));
                }
                awaitWhole(processes);
                if (state(processes.get(0)).equals("standby")) {
                    Collections.swap(processes, 0, ROLES.size());
                }
                for (int i = 0; i < processes.size(); i++) {
                    String role = ROLES.get(i % ROLES.size());
                    EndState.require(
                            "a victim that stands by", state(processes.get(i)).equals("standby"), false);
                    processes
                            .get(i)
                            .child()
                            .process()
                            .destroyForcibly()
                            .onExit()
                            .join();
                    long killed = System.nanoTime();
                    awaitProgress(processes.get(i == 2 ? 5 : 2));
                    report.under(
                            15,
                            role,
                            (System.nanoTime() - killed) / 1e9,
                            "s from its kill until new commits were served");
                    processes.set(i, backends.launch(command, relay, role));
                    awaitWhole(processes);
                }
                relay.close();
                try (Lab.Server faster = lab.serve(corpus, port)) {
                    for (Subject api : List.of(processes.get(2), processes.get(5))) {
                        api.awaitCaughtUp(corpus.lastSeq());
                        api.await(
                                POLL,
                                () -> api.status()
                                                .requiredAt("/backfill/waiting")
                                                .longValue()
                                        == 0);
                        api.awaitCaughtUp(corpus.lastSeq());
                        report.figure("cluster", new EndState(api, corpus).check(), "records exact through one API");
                    }
                }
            } finally {
                processes.forEach(Subject::close);
            }
        }
    }

    private static String state(Subject process) throws IOException, InterruptedException {
        return process.status().requiredAt("/ingest/state").asText();
    }

    private static void awaitWhole(List<Subject> processes) throws IOException, InterruptedException {
        for (Subject process : processes) {
            process.await(POLL, () -> process.status().at("/apps/0/indexers").intValue() == 2);
        }
    }

    /** Waits for the cursor to move on, and then for the tables to have all that it has passed. */
    private void awaitProgress(Subject api) throws IOException, InterruptedException {
        long before = api.status().required("cursor").longValue();
        if (before == corpus.lastSeq()) {
            throw new IOException("The stream has run out, so there is no load. The machine is too slow for this run.");
        }
        api.await(POLL, () -> api.status().required("cursor").longValue() > before);
        api.await(
                POLL,
                () -> Http.get(api.admin() + "/settled").required("settled").booleanValue());
    }
}
