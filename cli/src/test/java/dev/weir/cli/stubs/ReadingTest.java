package dev.weir.cli.stubs;

import static dev.weir.cli.stubs.Posts.allShown;
import static dev.weir.cli.stubs.Posts.shown;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestStratos;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.live.Listener;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.queryapi.http.Request;
import dev.weir.sandbox.stratos.Quirk;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.sandbox.stratos.Switches;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who gets the content of a stub, through each way out. Every test has boundaries or authors of its own. */
class ReadingTest {
    private static final String LOCKED = "locked";
    private static final String LIKE = "fm.plyr.like";
    private static final String NS = "test.pins.";

    /** Public records that link to stubs, and a second app on the same content. */
    private static final String PINS = """
            namespace: test.pins
            tables:
              posts: {collection: zone.stratos.feed.post, stubs: {links: [reply.parent]}, public: {"tags[]": {not: draft}}}
              pins: fm.plyr.like
            views:
              post: {of: posts}
              pin: {of: pins, fields: {post: {link: subject, to: post}}}
            queries:
              getPin: {one: pin, where: {_uri: $uri}, with: [post]}
              countPins: {count: pin}
              getReadablePins: {list: pin, where: {post._reader: $viewer, _author: $actor}}
              countReplies: {count: post, where: {reply.parent: $uri}}
              getWriters: {group: post, by: _author, where: {_boundary: $boundary}}
            """;

    private static final Map<String, Did> VIEWERS = new HashMap<>();
    private static final Map<String, RecordUri> POSTS = new HashMap<>();
    private static final Map<String, RecordUri> PINNED = new HashMap<>();
    private static final Bytes PICTURE = Bytes.wrap("a private picture".getBytes(UTF_8));

    private static TestStratos stratos;
    private static StandIn service;
    private static StandIn second;

    @BeforeAll
    static void start() {
        stratos = new TestStratos();
        service = stratos.service;
        second = new StandIn(stratos.net.network);
        stratos.weir.useOptions("--stratos", service.did(), "--stratos", second.did());
        Did author = stratos.member("author", "tea");
        VIEWERS.put("author", author);
        VIEWERS.put("sharer", stratos.member("sharer", "chess", "rowing"));
        VIEWERS.put("neighbour", stratos.member("neighbour", "tea"));
        VIEWERS.put("outsider", stratos.signUp("outsider"));
        POSTS.put(
                "bounded",
                service.create(author, StandIn.POST, withPicture(service.draft("bounded", "bees", "chess"), PICTURE)));
        POSTS.put("unbounded", service.create(author, StandIn.POST, withPicture(service.draft("unbounded"), PICTURE)));
        POSTS.forEach((name, post) -> PINNED.put(name, pin(VIEWERS.get("outsider"), post)));

        AppFiles bundled = Bundled.apps().get("stratos");
        Map<String, String> files = new HashMap<>(TestWeir.music().files());
        files.putAll(bundled.files());
        files.put(AppFiles.APP_FILE, PINS);
        stratos.start(bundled, new AppFiles("pins", files));
        POSTS.forEach((text, post) -> stratos.await(VIEWERS.get("sharer"), post, text));
    }

    @AfterAll
    static void stop() {
        stratos.close();
        second.close();
    }

    /** The author's PDS would serve the picture to anybody. */
    private static MapValue withPicture(MapValue draft, Bytes picture) {
        MapValue embed = Json.record(
                "{'$type':'app.bsky.embed.images','images':[{'alt':'','image':%s}]}",
                DataJson.toText(stratos.net.network.blobs().add(picture, "image/png")));
        return draft.toBuilder().put("embed", embed).build();
    }

    private static int statusOf(Did owner, Bytes picture) {
        return Client.get(stratos.client().api() + "/blob/" + owner + "/" + Cid.ofBlob(picture))
                .statusCode();
    }

    private static RecordUri pin(Did author, RecordUri post) {
        return stratos.net.create(
                author,
                LIKE,
                Json.record(
                        "{'subject':{'uri':'%s','cid':'%s'},'createdAt':'2026-01-01T00:00:00Z'}",
                        post, service.cidOf(post)));
    }

    private static Listener subscribe(
            Listener.Transport transport, String viewer, Did did, String query, Object... parameters) {
        String method = "dev.weir.stratos." + query;
        URI url = Listener.of(stratos.client().url(method, parameters));
        return did == null
                ? Listener.open(transport, url)
                : Listener.open(
                        transport,
                        url,
                        "Authorization",
                        "Bearer " + stratos.client().token(did, viewer, method));
    }

    /** Waits until each post's author can read it. */
    private static void settle(RecordUri... posts) {
        stratos.awaitStubs();
        for (RecordUri post : posts) {
            Client.eventually().until(() -> !stratos.read(post.did(), post).equals(LOCKED));
        }
    }

    @ParameterizedTest(name = "{0}: {1} gets {3}")
    @CsvSource({
        "the author needs none of its boundaries, author, bounded, bounded",
        "no viewer, nobody, bounded, locked",
        "no viewer even with no boundaries, nobody, unbounded, locked",
        "no boundaries, outsider, unbounded, unbounded",
        "one boundary of several is shared, sharer, bounded, bounded",
        "a member of others, neighbour, bounded, locked",
        "no member, outsider, bounded, locked"
    })
    void theReadingTableHoldsThroughEveryWayOut(String rule, String name, String text, String expected) {
        Did viewer = VIEWERS.get(name);
        RecordUri post = POSTS.get(text);

        HttpResponse<String> response = stratos.call(viewer, "getPost", "uri", post);
        JsonNode view = Json.parse(Client.ok(response));
        assertThat(shown(view)).isEqualTo(expected);
        if (viewer != null) {
            assertThat(response.headers().firstValue("Cache-Control")).contains("private, no-store");
        }
        assertThat(stratos.query(viewer, "getAuthorFeed", "actor", "author.test")
                        .get("items"))
                .contains(view);
        assertThat(stratos.query(viewer, "getPostBatch", "uris", post).get("items"))
                .containsExactly(view);
        assertThat(stratos.query(viewer, "getThread", "uri", post).get("items")).containsExactly(view);
        assertThat(shown(stratos.query(viewer, NS + "getPin", "uri", PINNED.get(text))
                        .get("post")))
                .isEqualTo(expected);
        for (Listener.Transport transport : Listener.Transport.values()) {
            try (Listener stream = subscribe(transport, name, viewer, "getPost", "uri", post)) {
                assertThat(stream.next().get("answer")).isEqualTo(view);
            }
        }
        if (viewer == null) {
            assertThat(stratos.call(null, "getTimeline").statusCode()).isEqualTo(401);
        } else {
            boolean isOpen = !expected.equals(LOCKED);
            assertThat(allShown(stratos.query(viewer, "getTimeline")).contains(text))
                    .isEqualTo(isOpen);
            assertThat(Json.each(stratos.query(viewer, NS + "getReadablePins", "actor", "outsider.test"), "/uri")
                            .contains(PINNED.get(text).toString()))
                    .isEqualTo(isOpen);
        }
        assertThat(stratos.query(
                                viewer,
                                "com.atproto.repo.getRecord",
                                "repo",
                                post.did(),
                                "collection",
                                post.collection(),
                                "rkey",
                                post.rkey())
                        .get("value")
                        .fieldNames())
                .toIterable()
                .containsOnly("$type", "source", "createdAt");
        assertThat(statusOf(post.did(), PICTURE)).isEqualTo(404);
    }

    @Test
    void aPostThatIsPublicInFullIsOpenToAllAndSoIsItsPicture() {
        Did author = stratos.signUp("public");
        Bytes picture = Bytes.wrap("a public picture".getBytes(UTF_8));
        RecordUri post =
                stratos.net.create(author, StandIn.POST.value(), withPicture(service.draft("public"), picture));
        stratos.await(null, post, "public");
        assertThat(statusOf(author, picture)).isEqualTo(200);
    }

    @Test
    void theFormsThatARealServiceWritesOpen() {
        Did author = stratos.member("forms", "forms");
        Did reader = stratos.member("formsreader", "forms");
        RecordUri batched = service.create(author, StandIn.POST, service.draft("batched", "forms"), Quirk.BATCHED);
        RecordUri untyped = service.create(
                author,
                StandIn.POST,
                Json.record(
                        "{'text':'untyped','boundary':{'values':[{'value':'%s'}]},'createdAt':'2026-01-01T00:00:00Z'}",
                        service.boundary("forms")));
        stratos.await(reader, batched, "batched");
        stratos.await(reader, untyped, "untyped");

        JsonNode locked = stratos.query(null, "getPost", "uri", batched);
        assertThat(locked.at("/record/createdAt").asText()).matches(Tid::isValid);
        assertThat(locked.at("/record/source/service").asText()).endsWith("#atproto_pns");
        JsonNode open = stratos.query(reader, "getPost", "uri", batched);
        assertThat(open.get("cid")).isEqualTo(locked.get("cid"));
        assertThat(open.get("contentCid").asText())
                .isEqualTo(service.cidOf(batched).toString());
        assertThat(stratos.read(VIEWERS.get("outsider"), untyped)).isEqualTo(LOCKED);
    }

    @Test
    void contentThatIsMalformedInvalidOrADraftStaysLocked() {
        Did author = stratos.member("odd", "odd");
        Did reader = stratos.member("oddreader", "odd");
        RecordUri malformed = service.create(
                author,
                StandIn.POST,
                service.draft("malformed").toBuilder()
                        .put("boundary", service.boundary("odd"))
                        .build());
        RecordUri invalid = service.post(author, "x".repeat(301), "odd");
        RecordUri draft = service.create(
                author,
                StandIn.POST,
                service.draft("draft", "odd").toBuilder()
                        .put("tags", List.of(new Value.Text("draft")))
                        .build());
        settle(malformed, draft);
        stratos.awaitStored(invalid);

        assertThat(stratos.read(reader, malformed)).isEqualTo(LOCKED);
        assertThat(stratos.read(reader, invalid)).isEqualTo(LOCKED);
        assertThat(stratos.client().metric("weir_stratos_unopenable_total{reason=\"invalid\"}"))
                .isPositive();
        assertThat(allShown(stratos.query(reader, NS + "getPostBatch", "uris", draft)))
                .containsExactly(LOCKED);
        assertThat(allShown(stratos.query(author, NS + "getPostBatch", "uris", draft)))
                .containsExactly("draft");
    }

    @Test
    void theTimelinesPagesAreFullWhateverIsHidden() {
        Did author = stratos.member("busy", "left", "right", "hidden");
        Did reader = stratos.member("busyreader", "left", "right");
        List<String> both = new ArrayList<>();
        RecordUri last = null;
        for (int i = 0; i < 5; i++) {
            service.post(author, "both " + i, "left", "right");
            both.add(0, "both " + i);
            for (int hidden = 0; hidden < 4; hidden++) {
                last = service.post(author, "hidden", "hidden");
            }
        }
        RecordUri onlyRight = service.post(author, "right", "right");
        settle(last, onlyRight);

        List<List<String>> pages = new ArrayList<>();
        String cursor = "";
        do {
            JsonNode page = stratos.query(
                    reader, "getTimeline", "boundary", service.boundary("left"), "limit", 2, "cursor", cursor);
            pages.add(allShown(page));
            cursor = page.path("cursor").asText();
        } while (!cursor.isEmpty());
        assertThat(pages).containsExactly(both.subList(0, 2), both.subList(2, 4), both.subList(4, 5));
        assertThat(allShown(stratos.query(reader, "getTimeline", "limit", 3)))
                .containsExactly("right", "both 4", "both 3");
        assertThat(allShown(stratos.query(reader, "getTimeline", "boundary", " right ")))
                .hasSize(6);
        assertThat(allShown(stratos.query(reader, "getTimeline", "boundary", "hidden")))
                .isEmpty();
        assertThat(stratos.query(reader, NS + "getWriters", "boundary", "left")
                        .at("/groups/0/count")
                        .asInt())
                .isEqualTo(5);
        assertThat(stratos.query(reader, NS + "getWriters", "boundary", "hidden")
                        .get("groups"))
                .isEmpty();
    }

    @Test
    void aThreadGivesAwayNeitherTheRepliesNorTheParentsThatAreHidden() {
        Did author = stratos.member("opener", "wide", "narrow");
        Did insider = stratos.member("insider", "wide", "narrow");
        Did reader = stratos.member("follower", "wide");
        RecordUri root = service.post(author, "root", "wide", "narrow");
        RecordUri aside = Posts.reply(service, insider, root, root, "aside", "narrow");
        settle(root, aside);
        RecordUri answer = Posts.reply(service, author, root, aside, "answer", "wide");
        settle(answer);

        assertThat(allShown(stratos.query(insider, "getThread", "uri", root)))
                .containsExactly("root", "aside", "answer");
        assertThat(allShown(stratos.query(insider, "getThread", "uri", aside))).containsExactly("aside", "answer");
        assertThat(allShown(stratos.query(reader, "getThread", "uri", "at://opener.test/" + root.path())))
                .containsExactly("root", "answer");
        assertThat(allShown(stratos.query(null, "getThread", "uri", root))).containsExactly(LOCKED);
        assertThat(shown(stratos.query(insider, "getPost", "uri", answer).get("parent")))
                .isEqualTo("aside");
        assertThat(shown(stratos.query(reader, "getPost", "uri", answer).get("parent")))
                .isEqualTo(LOCKED);
        assertThat(shown(stratos.query(reader, "getPost", "uri", aside))).isEqualTo(LOCKED);
        assertThat(Stream.of(insider, reader, null)
                        .map(viewer -> stratos.query(viewer, NS + "countReplies", "uri", root)
                                .get("value")
                                .asInt()))
                .containsExactly(1, 0, 0);
    }

    @Test
    void anEditThatNarrowsThePostLocksItInOpenStreams() {
        Did author = stratos.member("editor", "before", "after");
        Did reader = stratos.member("watcher", "before");
        RecordUri post = service.post(author, "first", "before");
        stratos.await(reader, post, "first");
        try (Listener stream = subscribe(Listener.Transport.EVENTS, "watcher", reader, "getPost", "uri", post)) {
            service.put(post, service.draft("second", "before"), Quirk.NO_STUB);
            stratos.await(reader, post, "second");
            stream.reaches(stratos.call(reader, "getPost", "uri", post));

            service.put(post, service.draft("third", "after"), Quirk.NO_STUB);
            stratos.await(author, post, "third");
            assertThat(stratos.read(reader, post)).isEqualTo(LOCKED);
            stream.reaches(stratos.call(reader, "getPost", "uri", post));
            assertThat(stream.taken().toString()).contains("second").doesNotContain("third");
        }
    }

    @Test
    void f2ABoundaryMeansNothingAtAnotherService() {
        Did author = stratos.member("both", "plants");
        second.enrol(author, "plants");
        Did reader = stratos.member("gardener", "plants");
        RecordUri here = service.post(author, "here", "plants");
        RecordUri there = second.post(author, "there", "plants");
        RecordUri borrowed = second.create(author, StandIn.POST, service.draft("borrowed", "plants"));
        settle(here, there, borrowed);

        assertThat(allShown(stratos.query(reader, "getAuthorFeed", "actor", author)))
                .containsExactlyInAnyOrder("here", LOCKED, LOCKED);
        assertThat(allShown(stratos.query(reader, "getTimeline", "boundary", "plants")))
                .containsExactly("here");
        assertThat(allShown(stratos.query(reader, "getTimeline", "boundary", second.boundary("plants"))))
                .isEmpty();
    }

    @Test
    void aStubThatPointsAtAnotherRecordOrHasAnotherCidStaysLocked() {
        Did thief = stratos.member("thief", "thieves");
        RecordUri wanted = POSTS.get("bounded");
        String now = Datetimes.format(Instant.now());
        RecordUri foreign =
                stratos.net.create(thief, StandIn.POST.value(), service.stub(wanted, service.cidOf(wanted), now));
        RecordUri own = service.post(thief, "own", "thieves");
        RecordUri other = service.post(thief, "other", "thieves");
        settle(own, other);
        stratos.net.put(own, service.stub(wanted, service.cidOf(own), now));
        stratos.net.put(other, service.stub(other, service.cidOf(wanted), now));
        stratos.awaitStubs();

        for (Did viewer : List.of(thief, VIEWERS.get("sharer"), wanted.did())) {
            assertThat(allShown(stratos.query(viewer, "getPostBatch", "uris", foreign, "uris", own, "uris", other)))
                    .containsExactly(LOCKED, LOCKED, LOCKED);
        }
    }

    @Test
    void aSelfSignedEnrolmentOpensNothing() {
        Did forger = stratos.signUp("forger");
        stratos.net.put(
                new RecordUri(forger, service.enrolmentPath()),
                service.enrolment(forger, TestNetwork.key("forger"), "chess"));
        stratos.awaitStubs();

        assertThat(stratos.read(forger, POSTS.get("bounded"))).isEqualTo(LOCKED);
        assertThat(Json.each(stratos.query(null, "getEnrollments", "actor", forger), "/verified"))
                .containsExactly("false");
        assertThat(Json.each(stratos.query(null, "getEnrollments", "actor", "sharer.test"), "/verified"))
                .containsExactly("true");
    }

    @Test
    void swappedCiphertextsAndBorrowedTermsOpenNothing() {
        Did author = stratos.member("swapped", "mine", "theirs");
        Did reader = stratos.member("swapper", "mine");
        RecordUri mine = service.post(author, "mine", "mine");
        RecordUri theirs = service.post(author, "theirs", "theirs");
        settle(mine, theirs);
        assertThat(stratos.read(reader, mine)).isEqualTo("mine");

        try (Database database = stratos.weir.openForWriting()) {
            database.run(sql -> sql.update("""
                    INSERT INTO private_terms SELECT k.term, b.id FROM private_terms k, private_records a, private_records b
                    WHERE k.record = a.id AND a.uri = ? AND b.uri = ? ON CONFLICT DO NOTHING""", mine.toString(), theirs.toString()));
            assertThat(stratos.read(reader, theirs)).isEqualTo(LOCKED);
            assertThat(stratos.client().metric("weir_stratos_unopenable_total{reason=\"misindexed\"}"))
                    .isPositive();

            Object both = Sql.texts(List.of(mine, theirs));
            database.run(sql -> sql.update("""
                    UPDATE private_records a SET sealed = b.sealed FROM private_records b
                    WHERE a.uri = ANY (?) AND b.uri = ANY (?) AND a.id <> b.id""", both, both));
        }
        for (Did viewer : List.of(reader, author)) {
            assertThat(allShown(stratos.query(viewer, "getPostBatch", "uris", mine, "uris", theirs)))
                    .containsExactly(LOCKED, LOCKED);
        }
        assertThat(stratos.client().metric("weir_stratos_unopenable_total{reason=\"undecryptable\"}"))
                .isPositive();
    }

    @Test
    void aServiceThatHangsHoldsUpNoPublicQueryAndItsStubsShowLocked() {
        Did reader = stratos.member("patient", "chess");
        stratos.awaitStubs();
        RecordUri post = POSTS.get("bounded");
        List<Request> asked = new CopyOnWriteArrayList<>();
        service.intercept(request -> {
            asked.add(request);
            return null;
        });
        service.switches().stall();
        try {
            assertThat(stratos.query(reader, NS + "countPins").get("value").asInt())
                    .isEqualTo(PINNED.size());
            assertThat(stratos.read(null, post)).isEqualTo(LOCKED);
            assertThat(asked)
                    .noneMatch(request -> request.path().contains("nrollment")
                            && request.all("did").contains(reader.value()));

            assertThat(stratos.read(reader, post)).isEqualTo(LOCKED);
            assertThat(asked)
                    .anyMatch(request -> request.path().contains("nrollment")
                            && request.all("did").contains(reader.value()));
        } finally {
            service.switches().reset();
            service.intercept(request -> null);
        }
        stratos.await(reader, post, "bounded");
    }

    @Test
    void aServiceThatIsDownGrantsNothing() {
        Did reader = stratos.member("unlucky", "chess");
        stratos.awaitStubs();
        service.switches().down(Switches.Method.RESOLVE_ENROLLMENTS, Switches.Method.ENROLLMENT_STATUS);
        try {
            assertThat(stratos.read(reader, POSTS.get("bounded"))).isEqualTo(LOCKED);
        } finally {
            service.switches().reset();
        }
    }
}
