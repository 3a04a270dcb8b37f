package dev.weir.sandbox.demo;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.sync.Proof;
import dev.weir.atproto.sync.ProofChecker;
import dev.weir.atproto.sync.RepoEvent;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.anproto.AnRecords;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.keys.Stub;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.RecordValidator;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.tables.Table;
import dev.weir.sandbox.Published;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Journal;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.sandbox.words.Dice;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DirectorTest {
    private static final Instant NOW = Instant.parse("2025-01-01T00:00:00Z");
    private static final Nsid STATUS = new Nsid("xyz.statusphere.status");
    private static final Nsid EVENT = new Nsid("community.lexicon.calendar.event");
    private static final Nsid RSVP = new Nsid("community.lexicon.calendar.rsvp");

    private final Network network = new Network(Journal.NONE, List.of());
    private final StandIn stratos = new StandIn(network);
    private final Director director = new Director(network, stratos, new Dice(0), NOW);

    @AfterEach
    void stop() {
        stratos.close();
    }

    private void play(int steps) {
        IntStream.range(0, steps).forEach(step -> director.step(NOW.plusSeconds(step)));
    }

    private List<MapValue> records(String collection) {
        return new Timeline(network)
                .of(new Nsid(collection)).stream().map(Posted::value).toList();
    }

    private List<String> uris(Nsid... collections) {
        Timeline timeline = new Timeline(network);
        return Stream.of(collections)
                .flatMap(collection -> timeline.of(collection).stream())
                .map(record -> record.uri().toString())
                .toList();
    }

    /** Checks every commit so far, and returns the collections of the records that the lexicons could judge. */
    private Set<Nsid> verifyAll(LexiconSet lexicons) throws InterruptedException {
        RecordValidator validator = new RecordValidator(lexicons);
        Map<Did, Cid> roots = new HashMap<>();
        Set<Nsid> written = new HashSet<>();
        for (long seq = 0; seq < network.lastSeq(); seq++) {
            if (FrameDecoder.decode(
                            network.framesAfter(seq, Duration.ZERO).get(0).bytes())
                    instanceof RepoEvent.Commit event) {
                Proof.Sound proof = (Proof.Sound) ProofChecker.check(event);
                assertThat(proof.commit()
                                .isSignedBy(network.find(event.did())
                                        .orElseThrow()
                                        .key()
                                        .publicKey()))
                        .isTrue();
                assertThat(proof.previousRoot())
                        .isEqualTo(requireNonNullElse(
                                roots.put(event.did(), proof.commit().data()), Mst.EMPTY_ROOT));
                proof.changes().stream()
                        .filter(change -> change.record() != null)
                        .forEach(change -> lexicons.record(change.path().collection())
                                .ifPresent(type -> {
                                    written.add(type.collection());
                                    MapValue record = DagCbor.decodeMap(change.record());
                                    if (Stub.of(record).isEmpty()) {
                                        assertThat(validator.check(
                                                        type, change.path().rkey(), record))
                                                .isNull();
                                    }
                                }));
            }
        }
        return written;
    }

    @Test
    void everyCommitIsProvedSignedChainedAndValidForTheBundledApps() throws InterruptedException {
        List<DemoApp> apps = Bundled.apps().values().stream()
                .map(AppCompiler::compile)
                .map(DemoApp::of)
                .toList();
        long history = network.lastSeq();
        director.playFor(apps, NOW);
        assertThat(network.lastSeq()).as("they need no made-up history").isEqualTo(history);
        play(600);

        assertThat(network.lastSeq()).isGreaterThanOrEqualTo(history + 600);
        for (DemoApp app : apps) {
            assertThat(verifyAll(app.lexicons())).containsAll(app.collections());
        }
        assertThat(network.accounts()).extracting(Account::handle).doesNotHaveDuplicates();
    }

    @Test
    void anAppOfEveryPublishedRecordTypeHasValidRecordsOfEachFromTheStart() throws InterruptedException {
        LexiconSet lexicons = Published.lexicons();
        director.playFor(List.of(new DemoApp(lexicons, lexicons.collections())), NOW);

        assertThat(verifyAll(lexicons)).containsExactlyInAnyOrderElementsOf(lexicons.collections());
        // The document's union lists no member, so only one that does looks into its content.
        Schema.RecordType page =
                lexicons.record(new Nsid("pub.leaflet.publicationPage")).orElseThrow();
        MapValue holder = records(page.collection().value()).get(0);
        assertThat(records("site.standard.document"))
                .filteredOn(document -> document.get("content") != null)
                .isNotEmpty()
                .allMatch(document -> new RecordValidator(lexicons)
                                .check(
                                        page,
                                        new RecordKey("any"),
                                        holder.toBuilder()
                                                .put("content", document.get("content"))
                                                .build())
                        == null);
    }

    @Test
    void privatePostsAreValidStayInTheirAuthorsBoundariesAndHaveTheOdditiesOfTheRealService() {
        AppPlan app = AppCompiler.compile(Bundled.apps().get("stratos"));
        director.playFor(List.of(DemoApp.of(app)), NOW);
        play(400);
        Schema.RecordType type = app.lexicons().record(StandIn.POST).orElseThrow();
        assertThat(stratos.records())
                .hasSizeBetween(100, 200)
                .allSatisfy(post -> {
                    assertThat(new RecordValidator(app.lexicons())
                                    .check(type, post.uri().rkey(), post.record()))
                            .isNull();
                    assertThat(post.boundaries())
                            .isNotEmpty()
                            .isSubsetOf(stratos.members().get(post.uri().did()));
                })
                .anyMatch(post -> post.record().get("reply") != null)
                .anyMatch(post -> post.record().text("text").endsWith("(edited)"))
                .anyMatch(post -> !network.records(post.uri().did())
                        .containsKey(post.uri().path()));
        assertThat(records(StandIn.POST.value()))
                .allMatch(stub -> stub.get("text") == null)
                .anyMatch(stub -> Tid.isValid(stub.text("createdAt")));
    }

    @Test
    void theHistoryHoldsASmallBlogosphereAndTitlesInOtherScripts() {
        List<MapValue> entries = records("com.whtwnd.blog.entry");
        assertThat(entries)
                .extracting(entry -> entry.findText("visibility").orElse(""))
                .contains("public", "url", "author", "");
        assertThat(entries).anyMatch(entry -> entry.get("isDraft") != null);

        List<MapValue> documents = records("site.standard.document");
        List<String> publications = uris(BlogFamily.STANDARD.publication(), BlogFamily.LEAFLET.publication());
        assertThat(documents)
                .extracting(document -> document.text("site"))
                .anyMatch(publications::contains)
                .anyMatch(site -> site.startsWith("https://"))
                .allMatch(site -> publications.contains(site) || site.endsWith(".example"));
        assertThat(documents).extracting(document -> document.text("path")).doesNotHaveDuplicates();
        for (BlogFamily family : BlogFamily.values()) {
            assertThat(records(family.subscription().value()))
                    .isNotEmpty()
                    .allMatch(subscription -> publications.contains(subscription.text("publication")));
            assertThat(uris(family.recommend())).hasSizeGreaterThan(5);
        }
        assertThat(records("pub.leaflet.comment"))
                .allMatch(comment -> uris(BlogFamily.STANDARD.document(), BlogFamily.LEAFLET.document())
                        .contains(comment.text("subject")))
                .anyMatch(comment -> comment.get("reply") != null);

        for (List<MapValue> titled : List.of(entries, documents, records("fm.plyr.track"))) {
            assertThat(titled)
                    .hasSizeGreaterThan(15)
                    .extracting(record -> record.text("title"))
                    .anyMatch(title -> title.matches(".*[\\p{IsLatin}&&\\P{ASCII}].*"))
                    .anyMatch(title -> title.matches(".*[\\p{L}&&\\P{IsLatin}].*"));
        }
    }

    @Test
    void anAppThatComesLaterGetsAHistoryOnceAndMostOfTheTraffic() {
        LexiconSet lexicons = Published.lexicons();
        DemoApp statuses = new DemoApp(lexicons, List.of(STATUS));
        director.playFor(List.of(statuses), NOW);
        int history = uris(STATUS).size();
        play(100);
        assertThat(history).isGreaterThan(50);
        assertThat(uris(STATUS)).hasSizeGreaterThan(history + 75);

        List<DemoApp> both = List.of(statuses, new DemoApp(lexicons, List.of(RSVP, EVENT)));
        director.playFor(both, NOW);
        assertThat(records(RSVP.value()))
                .hasSizeGreaterThan(50)
                .extracting(rsvp -> rsvp.require("subject", MapValue.class).text("uri"))
                .isSubsetOf(uris(EVENT));

        long before = network.lastSeq();
        new Director(network, stratos, new Dice(1), NOW).playFor(both, NOW);
        assertThat(network.lastSeq()).as("after a restart").isEqualTo(before);
    }

    @Test
    void faultsAreInTheAppsOwnRecordsAndNothingBuildsOnThem() throws InterruptedException {
        LexiconSet lexicons = Published.lexicons();
        director.playFor(List.of(new DemoApp(lexicons, List.of(STATUS))), NOW);
        long history = network.lastSeq();
        IntStream.range(0, 60).forEach(step -> director.misbehave(NOW.plusSeconds(step)));

        Set<String> seen = new HashSet<>();
        Map<Did, Cid> roots = new HashMap<>();
        for (long seq = 0; seq < network.lastSeq(); seq++) {
            if (FrameDecoder.decode(
                            network.framesAfter(seq, Duration.ZERO).get(0).bytes())
                    instanceof RepoEvent.Commit event) {
                if (!(ProofChecker.check(event) instanceof Proof.Sound proof)) {
                    seen.add("unproved");
                } else if (seq >= history
                        && !proof.commit()
                                .isSignedBy(network.find(event.did())
                                        .orElseThrow()
                                        .key()
                                        .publicKey())) {
                    seen.add("forged");
                } else if (!proof.previousRoot()
                        .equals(requireNonNullElse(
                                roots.put(event.did(), proof.commit().data()), Mst.EMPTY_ROOT))) {
                    seen.add("gap");
                }
            }
        }
        assertThat(seen).containsExactlyInAnyOrder("unproved", "forged", "gap");
        List<String> invalid = new ArrayList<>();
        network.accounts()
                .forEach(account -> network.records(account.did()).forEach((path, block) -> {
                    if (path.collection().equals(STATUS)
                            && new RecordValidator(lexicons)
                                            .check(
                                                    lexicons.record(STATUS).orElseThrow(),
                                                    path.rkey(),
                                                    DagCbor.decodeMap(block))
                                    != null) {
                        invalid.add(new RecordUri(account.did(), path).toString());
                    }
                }));
        assertThat(invalid).isNotEmpty().doesNotContainAnyElementsOf(uris(STATUS));
    }

    @Test
    void anAccountThatAPersonHasClaimedIsLeftAlone() {
        director.playFor(
                Bundled.apps().values().stream()
                        .map(AppCompiler::compile)
                        .map(DemoApp::of)
                        .toList(),
                NOW);
        network.accounts().forEach(account -> network.claim(account.did(), account.credentials()));
        List<Account> claimed = network.accounts();
        long before = network.lastSeq();
        play(100);
        IntStream.range(0, 20).forEach(step -> director.misbehave(NOW.plusSeconds(100 + step)));
        Gallery.publish(network, NOW.plusSeconds(200));
        assertThat(network.accounts()).containsAll(claimed);
        assertThat(network.lastSeq()).as("others join, and carry on").isGreaterThan(before + 100);
    }

    @Test
    void aTableThatVerifiesGetsTrueMessagesWithContentThatIsThere() {
        AppPlan plan = AppCompiler.compile(AppFiles.read(Path.of(System.getProperty("weir.root"), "examples/anproto")));
        Table table = plan.tables().get(0);
        director.playFor(List.of(DemoApp.of(plan)), NOW);

        assertThat(new Timeline(network).of(table.collection()))
                .hasSizeGreaterThan(50)
                .allSatisfy(message -> {
                    assertThat(table.check(plan.lexicons(), message.uri().rkey(), message.value()))
                            .isNull();
                    assertThat(AnRecords.checkContent(message.value())).isNull();
                })
                .flatExtracting(message -> BlobRef.allIn(message.value()))
                .isNotEmpty()
                .allMatch(blob -> network.blobs().find(blob.cid()).isPresent());
    }

    @Test
    void aFullAccountLetsItsOldestRecordsGoAndKeepsWhatLasts() {
        Timeline timeline = new Timeline(network);
        Community community = new Community(network, new Dice(2), timeline);
        Scene blog = new BlogScene(new Dice(3), timeline);
        Scene cramped = new Scene() {
            @Override
            public Set<Nsid> collections() {
                return blog.collections();
            }

            @Override
            public int recordsEach() {
                return 4;
            }

            @Override
            public boolean isLasting(RepoPath path) {
                return blog.isLasting(path);
            }

            @Override
            public List<Write> act(Turn turn) {
                return blog.act(turn);
            }
        };
        List<String> lasting = uris(BlogFamily.STANDARD.publication(), MusicRecords.TRACK);

        IntStream.range(0, 600).forEach(step -> community.step(cramped, NOW.plusSeconds(step)));

        assertThat(network.accounts())
                .allSatisfy(account -> assertThat(network.records(account.did()).keySet())
                        .filteredOn(path -> blog.collections().contains(path.collection()))
                        .hasSizeLessThanOrEqualTo(5));
        assertThat(uris(BlogFamily.STANDARD.publication(), MusicRecords.TRACK)).containsAll(lasting);
        assertThat(timeline.of(BlogRecords.COMMENT))
                .containsExactlyInAnyOrderElementsOf(new Timeline(network).of(BlogRecords.COMMENT));
    }
}
