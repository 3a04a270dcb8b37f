package dev.weir.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The {@code lab} command, which makes signed streams, serves them, and runs Bluesky's consumer on them. */
public record Lab(Path command, Path corpora) {
    private static final int SEED = 2;

    /** The lab as a relay, a PLC directory and a PDS. */
    public record Server(Child child, String authority) implements AutoCloseable {
        public String url() {
            return "http://" + authority;
        }

        public long statistic(String name) throws IOException, InterruptedException {
            return Http.get(url() + "/stats").required(name).longValue();
        }

        @Override
        public void close() {
            child.close();
        }
    }

    /** With three accounts for each hundred commits. */
    public Corpus stream(int commits, boolean withFaults) throws IOException, InterruptedException {
        return corpus(commits, Math.max(1, 3 * commits / 100), withFaults);
    }

    /** The app mix. */
    public Corpus corpus(int commits, int repos, boolean withFaults) throws IOException, InterruptedException {
        return corpus("app", commits, repos, withFaults);
    }

    /** Nearly all of it is Bluesky's. */
    public Corpus network(int commits, int repos) throws IOException, InterruptedException {
        return corpus("network", commits, repos, false);
    }

    /** It is made once and kept. */
    private Corpus corpus(String mix, int commits, int repos, boolean withFaults)
            throws IOException, InterruptedException {
        Path folder = corpora.resolve(mix + "-" + commits + "-" + repos + (withFaults ? "-faults" : ""));
        if (!Files.exists(folder)) {
            System.err.println("Generating " + folder + ", at about 500 commits a second");
            Path draft = Files.createTempDirectory(Files.createDirectories(corpora), "draft-");
            Stream<Object> generate = Stream.of(
                    command,
                    "generate",
                    "--out",
                    draft,
                    "--seed",
                    SEED,
                    "--repos",
                    repos,
                    "--commits",
                    commits,
                    "--mix",
                    mix,
                    "--no-check");
            Child.run(Stream.concat(generate, withFaults ? Stream.of("--faults") : Stream.of())
                    .toArray());
            Files.move(draft, folder);
        }
        return new Corpus(
                folder, Http.JSON.readTree(folder.resolve("expected.json").toFile()), Corpus.MUSIC);
    }

    /** The port is 0 for any. */
    public Server serve(Corpus corpus, int port, Object... options) throws IOException {
        Child child = Child.start(
                Stream.concat(Stream.of(command, "serve", corpus.folder(), "--port", port), Stream.of(options))
                        .toArray());
        return new Server(child, child.awaitMatch("(127\\.0\\.0\\.1:\\d+)"));
    }

    /** Commits a second, without a database, which is the faster way for it. */
    public double baseline(Corpus corpus) throws IOException, InterruptedException {
        try (Server server = serve(corpus, 0)) {
            return Http.JSON
                    .readTree(Child.run(command, "baseline", "--relay", "ws://" + server.authority()))
                    .required("commitsPerSecond")
                    .doubleValue();
        }
    }
}
