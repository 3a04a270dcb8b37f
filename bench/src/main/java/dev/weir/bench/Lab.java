package dev.weir.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The {@code lab} command, which makes signed streams, serves them, and runs Bluesky's consumer on them. */
record Lab(Path command, Path corpora) {
    private static final int SEED = 2;

    /** The lab as a relay, a PLC directory and a PDS. */
    record Server(Child child, String authority) implements AutoCloseable {
        long statistic(String name) throws IOException, InterruptedException {
            return Http.get("http://" + authority + "/stats").required(name).longValue();
        }

        @Override
        public void close() {
            child.close();
        }
    }

    /** The app mix, with three accounts for each hundred commits. It is made once and kept. */
    Corpus corpus(int commits) throws IOException, InterruptedException {
        Path folder = corpora.resolve("app-" + commits + "-seed-" + SEED);
        if (!Files.exists(folder)) {
            System.err.println("Generating " + folder + ", at about 500 commits a second");
            Path draft = Files.createTempDirectory(Files.createDirectories(corpora), "draft-");
            Child.run(
                    command,
                    "generate",
                    "--out",
                    draft,
                    "--seed",
                    SEED,
                    "--repos",
                    Math.max(1, 3 * commits / 100),
                    "--commits",
                    commits,
                    "--no-check");
            Files.move(draft, folder);
        }
        return new Corpus(
                folder, Http.JSON.readTree(folder.resolve("expected.json").toFile()));
    }

    Server serve(Corpus corpus) throws IOException {
        Child child = Child.start(command, "serve", corpus.folder(), "--port", 0);
        return new Server(child, child.awaitMatch("(127\\.0\\.0\\.1:\\d+)"));
    }

    /** Commits a second, without a database, which is the faster way for it. */
    double baseline(Corpus corpus) throws IOException, InterruptedException {
        try (Server server = serve(corpus)) {
            return Http.JSON
                    .readTree(Child.run(command, "baseline", "--relay", "ws://" + server.authority()))
                    .required("commitsPerSecond")
                    .doubleValue();
        }
    }
}
