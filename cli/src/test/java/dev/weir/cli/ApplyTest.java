package dev.weir.cli;

import static dev.weir.cli.harness.NotesApp.NOTE;
import static dev.weir.cli.harness.NotesApp.STAR;
import static dev.weir.cli.harness.NotesApp.text;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.NotesApp;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.indexer.generations.Installer;
import dev.weir.ingest.Backfill;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.jobs.Job;
import dev.weir.storage.jobs.Jobs;
import dev.weir.storage.postgres.Database;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** Changing the apps of a Weir that is running. */
class ApplyTest extends Scenario {
    private static final String SHORT_NOTES = "'text':{'type':'string','maxLength':5},'wordCount':{'type':'integer'}";

    @TempDir
    Path folder;

    private NotesApp app;

    @BeforeEach
    void writeApp() {
        app = NotesApp.in(folder.resolve("My Notes"));
    }

    private void startNotes(Backfill backfill) {
        client = weir.start(TestWeir.settingsFor(net.url(), backfill), app.files());
        sync();
    }

    private List<String> texts() {
        return Json.each(client.query("test.notes.getNotes"), "/record/text");
    }

    private static JsonNode lineOf(String type, String output) {
        return Json.lines(output).stream()
                .filter(line -> line.path("type").asText().equals(type))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void e9UnderSteadyWritesAndReadsANewFieldAndCollectionFailNoRequestAndLoseNoRecord() {
        RecordUri first = net.create(ana, NOTE, text("first"));
        net.create(bo, STAR, about(first)); // so the old app never hears of bo
        net.create(ana, STAR, about(first));
        startNotes(Backfill.ALL);
        StopSignal done = new StopSignal();
        CompletableFuture<Void> writes =
                CompletableFuture.runAsync(() -> keepWriting(first, done), work -> Threads.start("writes", work));
        AtomicInteger reads = new AtomicInteger();
        CompletableFuture<Void> reading = CompletableFuture.runAsync(
                () -> {
                    for (int seen = 0; done.pause(Duration.ofMillis(10)); reads.incrementAndGet()) {
                        int now = client.items("test.notes.getNotes").size();
                        assertThat(now).as("no answer goes back in time").isGreaterThanOrEqualTo(seen);
                        seen = now;
                    }
                },
                work -> Threads.start("reads", work));
        try {
            Client.eventually().until(() -> reads.get() > 10);
            String output = weir("apply", app.yaml(NotesApp.WITH_STARS)).succeeded();
            assertThat(output)
                    .contains(
                            "Tables added: stars",
                            "Collections added: " + STAR,
                            "Fields added: note.starCount",
                            "test.notes.getStars",
                            "The history of " + STAR + " has been fetched.");
            assertThat(client.items("test.notes.getStars"))
                    .map(star -> star.at("/author/did").asText())
                    .contains(ana.value(), bo.value());
            int before = reads.get();
            Client.eventually().until(() -> reading.isDone() || reads.get() > before + 10);
        } finally {
            done.raise();
        }
        writes.join();
        reading.join();
        sync();
        assertThat(client.cids()).isEqualTo(net.cids());
        assertThat(client.items("test.notes.getNotes").stream()
                        .mapToInt(note -> note.get("starCount").intValue())
                        .sum())
                .isEqualTo(client.items("test.notes.getStars").size());
    }

    /** Notes and stars of known accounts, deletes, and accounts that are new and write nothing but one star. */
    private void keepWriting(RecordUri note, StopSignal done) {
        Random random = new Random(4);
        Deque<RecordUri> stars = new ArrayDeque<>();
        for (int i = 0; done.pause(Duration.ofMillis(20)); i++) {
            switch (random.nextInt(5)) {
                case 0, 1 -> net.create(ana, NOTE, text("note " + i));
                case 2 -> stars.add(net.create(ana, STAR, about(note)));
                case 3 -> net.create(net.signUp("fan" + i), STAR, about(note));
                default -> Optional.ofNullable(stars.poll()).ifPresent(net::delete);
            }
        }
    }

    @Test
    void e9ANewCollectionIsServedOnlyOnceIngestKeepsIt() {
        RecordUri note = net.create(ana, NOTE, text("first"));
        startNotes(Backfill.OFF);
        CompletableFuture<Outcome> apply;
        try (Database database = weir.openForWriting()) {
            apply = database.call(sql -> {
                sql.execute("LOCK TABLE collections IN SHARE MODE"); // ingest cannot take note of the new collection
                CompletableFuture<Outcome> started =
                        CompletableFuture.supplyAsync(() -> weir("apply", app.yaml(NotesApp.WITH_STARS)));
                Client.eventually()
                        .until(() -> client.status().at("/apps/1/lag").asInt(-1) == 0);
                Client.eventually()
                        .during(Duration.ofSeconds(1))
                        .until(() -> client.call("test.notes.getStars").statusCode() != 200);
                return started;
            });
        }
        Client.eventually().until(() -> client.call("test.notes.getStars").statusCode() == 200);
        net.create(bo, STAR, about(note));
        assertThat(apply.join().succeeded()).contains("With --backfill off", "run weir backfill");
        awaitExact();
    }

    @Test
    void e9AListedAccountThatIsBeingFetchedForTheOldCollectionsIsNotForgotten() {
        RecordUri note = net.create(ana, NOTE, text("first"));
        net.create(bo, STAR, about(note));
        CompletableFuture<Boolean> isAsked = new CompletableFuture<>();
        CompletableFuture<Boolean> mayAnswer = new CompletableFuture<>();
        net.intercept(request -> {
            if (request.path().endsWith("listReposByCollection")) {
                return new HttpError(501, "MethodNotImplemented", "no").toResponse();
            } else if (request.path().endsWith("getRepo") && request.all("did").contains(bo.value())) {
                isAsked.complete(true);
                mayAnswer.join();
            }
            return null;
        });
        client = weir.start(TestWeir.withUsualLimits(net.url(), Backfill.ALL), app.files());
        isAsked.join();
        CompletableFuture<Outcome> apply =
                CompletableFuture.supplyAsync(() -> weir("apply", app.yaml(NotesApp.WITH_STARS)));
        Client.eventually()
                .until(() -> client.call("test.notes.getStars").statusCode() == 200
                        && client.status().at("/backfill/listings").isEmpty());
        mayAnswer.complete(true);
        apply.join().succeeded();
        assertThat(client.cids()).isEqualTo(net.cids());
    }

    @Test
    void aCompanionThatStopsBeingOneGetsItsHistory() {
        net.create(bo, STAR, about(net.create(ana, NOTE, text("first"))));
        app.yaml(NotesApp.WITH_STARS.replace(STAR, "{collection: " + STAR + ", companion: true}"));
        client = weir.start(TestWeir.settingsFor(net.url(), Backfill.ALL), app.files());
        sync();
        assertThat(client.items("test.notes.getStars")).isEmpty();
        weir("apply", app.yaml(NotesApp.WITH_STARS)).succeeded();
        assertThat(client.items("test.notes.getStars")).hasSize(1);
    }

    @Test
    void a16ATightenedLexiconIsReportedBeforehandAndDestroysNothing() {
        net.create(ana, NOTE, text("short"));
        RecordUri longer = net.create(ana, NOTE, text("rather long"));
        net.create(bo, NOTE, text("long as well"));
        net.create(bo, NOTE, with(text("odd"), "wordCount", "one"));
        startNotes(Backfill.OFF);
        Map<String, String> before = client.cids();
        String schema = client.status().at("/apps/0/generation").asText();

        JsonNode fit = lineOf(
                "fit",
                weir("apply", app.note(SHORT_NOTES), "--dry-run", "--json").succeeded());
        assertThat(List.of(
                        "/stored",
                        "/failing",
                        "/failures/0/path",
                        "/failures/0/constraint",
                        "/quarantined",
                        "/returning"))
                .map(pointer -> fit.at(pointer).asText())
                .containsExactly("3", "2", "text", "maxLength", "1", "0");
        assertThat(client.status().get("apps"))
                .singleElement()
                .matches(live -> live.get("generation").asText().equals(schema));

        assertThat(weir("apply", app).succeeded())
                .containsSubsequence(
                        "Lexicons changed: " + NOTE,
                        "2 of 3 stored records would fail",
                        "text: maxLength",
                        "is served");
        assertThat(texts()).containsExactly("short");
        assertThat(weir("quarantine").succeeded())
                .contains(
                        "my_notes.notes (" + NOTE + "): 3 in",
                        "2  text: maxLength",
                        "1  wordCount: type",
                        longer + "  text: must have");

        String relax = lineOf("table", weir("quarantine", "--json").succeeded())
                .get("relax")
                .asText();
        assertThat(relax).isEqualTo("relax: {text: maxLength, wordCount: type}");
        app.yaml(NotesApp.YAML.replace(NOTE, "{collection: " + NOTE + ", " + relax + "}"));
        assertThat(weir("apply", app).succeeded()).contains("3 of 3 quarantined records would come back");
        assertThat(client.cids()).containsAllEntriesOf(before).hasSize(4);
        assertThat(weir("quarantine").succeeded()).isEqualTo("The quarantine is empty.\n");
    }

    @Test
    void a16TheFitIsLoggedAtAStartToo() {
        net.create(ana, NOTE, text("rather long"));
        startNotes(Backfill.OFF);
        Logger logger = (Logger) LoggerFactory.getLogger(Installer.class);
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        logger.addAppender(log);
        logger.setLevel(Level.WARN);
        try {
            start(app.note(SHORT_NOTES).files());
        } finally {
            logger.detachAppender(log);
            logger.setLevel(null);
        }
        assertThat(log.list)
                .map(ILoggingEvent::getFormattedMessage)
                .anyMatch(line -> line.contains("1 of 1 stored records would fail"));
    }

    @Test
    void theQuarantineIsFilteredAndPaged() {
        List<String> uris = Stream.of(ana, ana, bo)
                .map(did -> net.create(did, NOTE, with(text("odd"), "wordCount", "one"))
                        .toString())
                .sorted()
                .toList();
        startNotes(Backfill.OFF);
        Function<Outcome, List<String>> listed = outcome -> Json.lines(outcome.succeeded()).stream()
                .filter(line -> line.has("uri"))
                .map(line -> line.get("uri").asText())
                .toList();
        Outcome page = weir("quarantine", "--json", "--limit", 2, "--app", "My Notes", "--collection", NOTE);
        assertThat(listed.apply(page)).isEqualTo(uris.subList(0, 2));
        assertThat(page.err()).contains("--after " + uris.get(1));
        assertThat(listed.apply(weir("quarantine", "--json", "--after", uris.get(1))))
                .isEqualTo(uris.subList(2, 3));
        assertThat(weir("quarantine", "--account", "@Bo.test", "--table", "my_notes.notes")
                        .succeeded())
                .contains("): 1 in")
                .doesNotContain(ana.value());
        assertThat(weir("quarantine", "--table", "nots").failed())
                .contains("There is no table \"nots\". Did you mean notes?");
    }

    @Test
    void anAppIsAddedChangedAndRemoved() {
        addTrack(ana, "song");
        net.create(ana, NOTE, text("older than its app"));
        client = weir.start(TestWeir.settingsFor(net.url(), Backfill.SEEN));
        sync();
        app.write("lexicons/a.json", "\"" + "é".repeat(400_000) + "\"")
                .write("lexicons/b.json", "\"" + "b".repeat(900_000) + "\"");
        assertThat(weir("apply", app).succeeded()).contains("a.json: warning: skipped", "my_notes is a new app");
        assertThat(texts()).containsExactly("older than its app");
        assertThat(weir("apply", app).succeeded()).contains("is served by already");

        app.yaml(NotesApp.YAML.replace("getNotes", "listNotes"));
        assertThat(weir("apply", app).succeeded())
                .contains("Queries removed: test.notes.getNotes", "needs no new tables");
        assertThat(client.items("test.notes.listNotes")).hasSize(1);
        assertThat(weir("apply", app.yaml(NotesApp.YAML.replace("of: notes", "of: nots")))
                        .failed())
                .contains(app.folder().resolve("app.yaml") + ":5: error:", "nothing was changed");

        NotesApp renamed = NotesApp.in(folder.resolve("diary"));
        assertThat(weir("apply", renamed).failed()).contains("first run weir remove my_notes");
        assertThat(weir("remove", "my_note").failed()).contains("Did you mean my_notes?");
        weir("remove", "my_notes").succeeded();
        assertThat(client.call("test.notes.listNotes").statusCode()).isNotEqualTo(200);
        weir("apply", renamed).succeeded();
        assertThat(texts()).containsExactly("older than its app");

        weir("remove", "music").succeeded();
        start();
        assertThat(client.status().get("apps").findValuesAsText("name")).containsExactly("diary");
        weir("apply", "music").succeeded();
        assertThat(titles()).containsExactly("song");
    }

    @Test
    void aJobNeverUndoesALaterOne() {
        net.create(ana, NOTE, text("rather long"));
        startNotes(Backfill.OFF);
        Bytes tightened = Catalog.encodeFiles(app.note(SHORT_NOTES).files().files());
        try (Database database = weir.openForWriting()) {
            MapValue request = Json.record("{'app':'my_notes','dryRun':false,'bytes':%s}", tightened.length());
            long slow = database.call(sql -> new Jobs(sql).add(Job.Kind.APPLY, request, Job.State.UPLOADING));
            weir("apply", app.note(NotesApp.PROPERTIES)).succeeded();
            database.run(sql -> {
                new Jobs(sql).storePart(slow, 0, tightened);
                new Jobs(sql).endUpload(slow);
            });
            sync();
            assertThat(database.call(sql -> new Jobs(sql).find(slow))
                            .orElseThrow()
                            .summary())
                    .startsWith("A later command");
        }
        assertThat(texts()).containsExactly("rather long");
    }
}
