package dev.weir.cli.stratos;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestStratos;
import dev.weir.cli.instance.Resources;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.stratos.Quirk;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.sandbox.stratos.Switches.Credential;
import dev.weir.sandbox.stratos.Switches.Method;
import dev.weir.stratos.fetch.Pace;
import dev.weir.stratos.fetch.Report;
import dev.weir.stratos.members.Roster;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Who is a member, and how content comes from a service. */
class StratosTest {
    private static TestStratos stratos;
    private static StandIn service;
    private static Did ada;
    private static RecordUri ferns;

    @BeforeAll
    static void start() {
        stratos = new TestStratos();
        service = stratos.service;
        ada = stratos.member("ada", "plants");
        ferns = service.post(ada, "ferns", "plants");
        service.switches().offerOnly(Method.SUBSCRIBE_RECORDS, Method.RESOLVE_ENROLLMENTS);
        stratos.start();
        stratos.await(ada, ferns, "ferns");
    }

    @AfterEach
    void behave() {
        service.intercept(request -> null);
        service.switches().reset();
    }

    @AfterAll
    static void stop() {
        stratos.close();
    }

    private static String why(Object subject) {
        return Outcome.of("why", subject, "--admin", stratos.client().admin()).succeeded();
    }

    /** As the real service does for a minute, and one with a fault for good. */
    private static void keepCallingAMember(Did member) {
        service.intercept(request -> request.find("did").equals(Optional.of(member.value()))
                        && request.path().matches(".*(status|resolveEnrollments)")
                ? Response.json(
                        200,
                        MapValue.builder()
                                .putText("did", member)
                                .put("enrolled", true)
                                .put("boundaries", List.of(new Value.Text(service.boundary("plants"))))
                                .build())
                : null);
    }

    private static void streamOnePostAndStop(Feed feed) {
        feed.service.switches().offerOnly(Method.SUBSCRIBE_RECORDS);
        feed.service.enrol(ada, "plants");
        Resources first = feed.fetch(null);
        feed.await(feed.service.post(ada, "before", "plants"), "before");
        first.close();
    }

    @Test
    void f1ARestartWithOneEnrolmentStoredResumesAtItsCursorAndReadsPathsWithASlash() {
        try (Feed feed = new Feed(stratos)) {
            streamOnePostAndStop(feed);
            RecordUri meanwhile = feed.service.post(ada, "meanwhile", "plants");
            feed.calls.clear();
            feed.fetch(null);

            feed.await(meanwhile, "meanwhile");
            assertThat(feed.callsOf("subscribeRecords"))
                    .filteredOn(call -> call.find("did").isPresent())
                    .isNotEmpty()
                    .allMatch(call -> call.find("cursor").equals(Optional.of("1")));
        }
    }

    @Test
    void f3AnEnrolmentAttestedWithTheUsersOwnKeyMakesNoMember() {
        Did eve = stratos.signUp("eve");
        Did max = stratos.signUp("max");
        service.admit(max, "plants");
        for (Did did : List.of(eve, max)) {
            MapValue forged = service.enrolment(
                    did, stratos.net.network.find(did).orElseThrow().key(), "plants");
            stratos.net.network.commit(did, List.of(Write.put(service.enrolmentPath(), forged)), Instant.now());
        }
        Did bo = stratos.member("bo", "plants");
        stratos.await(bo, ferns, "ferns");

        assertThat(stratos.read(eve, ferns)).isEqualTo("locked");
        assertThat(stratos.read(max, ferns)).isEqualTo("locked");
        assertThat(stratos.query(null, "getEnrollments", "actor", eve).at("/items/0/verified"))
                .hasToString("false");
        assertThat(why(eve)).contains("is not attested");
        assertThat(why(bo)).contains("is attested");
    }

    @Test
    void f4APostIsIndexedAfterEachSocketHasBeenRefused25Times() {
        try (Feed feed = new Feed(stratos)) {
            feed.service.switches().offerOnly(Method.SUBSCRIBE_RECORDS);
            feed.service.enrol(ada, "plants");
            feed.fetch(feed.service.secret());
            feed.await(feed.service.post(ada, "before", "plants"), "before");
            feed.service.switches().down(Method.SUBSCRIBE_RECORDS);
            feed.calls.clear();
            Client.eventually()
                    .until(() -> feed.callsOf("subscribeRecords").stream()
                            .collect(Collectors.partitioningBy(
                                    call -> call.find("did").isPresent(), Collectors.counting()))
                            .values()
                            .stream()
                            .allMatch(refusals -> refusals > 25));
            RecordUri post = feed.service.post(ada, "after", "plants");
            assertThat(feed.report().orElseThrow().streamProblem()).contains("503");

            feed.service.switches().down();
            feed.await(post, "after");
        }
    }

    @Test
    void f5AMemberWhoLeftWhileTheStreamWasDownHasLostTheBoundaryAfterTheReconnect() {
        Did cy = stratos.member("cy", "plants");
        stratos.await(cy, service.post(cy, "followed", "plants"), "followed");
        stratos.await(cy, ferns, "ferns");
        Client.eventually()
                .until(() -> stratos.weir
                        .sql("SELECT did FROM stratos_members WHERE announced")
                        .contains(cy.value()));
        keepCallingAMember(cy);
        service.switches().down(Method.SUBSCRIBE_RECORDS);
        Client.eventually().until(() -> stratos.client().metric("weir_stratos_sockets") == 0);
        service.unenrol(cy);
        stratos.await(cy, ferns, "ferns");

        service.switches().down();
        stratos.await(cy, ferns, "locked");
        assertThat(why(cy)).contains("has just left");
    }

    @Test
    void aDepartureOnTheStreamOverrulesTheServicesCacheAndAReturnUndoesIt() {
        Did di = stratos.member("di", "plants");
        stratos.await(di, ferns, "ferns");
        Client.eventually()
                .until(() -> stratos.weir
                        .sql("SELECT did FROM stratos_members WHERE announced")
                        .contains(di.value()));
        keepCallingAMember(di);

        service.unenrol(di);
        stratos.await(di, ferns, "locked");
        service.enrol(di, "plants");
        stratos.await(di, ferns, "ferns");
    }

    @ParameterizedTest
    @CsvSource({
        "SUBSCRIBE_RECORDS, ENROLLMENT_STATUS",
        "SUBSCRIBE_RECORDS, RESOLVE_ENROLLMENTS",
        "HYDRATE_RECORDS, ENROLLMENT_STATUS",
        "GET_RECORD, RESOLVE_ENROLLMENTS"
    })
    void oneMethodForContentAndOneForMembersAreEnoughAndCaughtUpWaitsForTheContent(Method content, Method members) {
        if (content == Method.SUBSCRIBE_RECORDS) {
            Client.eventually()
                    .until(() ->
                            stratos.client().status().at("/stratos/0/streaming").asBoolean());
        }
        service.switches().offerOnly(content, members);
        String name = "m" + content.ordinal() + members.ordinal();
        Did author = stratos.member(name + "author", name);
        Did sharer = stratos.member(name + "sharer", name);
        Did neighbour = stratos.member(name + "neighbour", "plants");
        RecordUri bounded = service.post(author, "bounded", name);
        RecordUri unbounded = service.post(author, "unbounded");
        stratos.awaitStubs();

        assertThat(Stream.of(author, sharer, neighbour, null).map(viewer -> stratos.read(viewer, bounded)))
                .containsExactly("bounded", "bounded", "locked", "locked");
        assertThat(Stream.of(neighbour, null).map(viewer -> stratos.read(viewer, unbounded)))
                .containsExactly("unbounded", "locked");
    }

    @Test
    void aStreamThatAnnouncesOnlyNewcomersDoesNotExpelTheOthers() {
        try (Feed feed = new Feed(stratos)) {
            streamOnePostAndStop(feed);
            feed.service.switches().listNoMembers();
            feed.fetch(null);
            Client.eventually()
                    .until(() -> feed.report().filter(Report::isStreaming).isPresent());

            Did newcomer = stratos.signUp("newcomer");
            feed.service.enrol(newcomer, "plants");
            feed.await(feed.service.post(newcomer, "hello", "plants"), "hello");
            Client.eventually()
                    .during(Feed.QUICK.rollCallPause().multipliedBy(7))
                    .until(() -> !feed.database.call(sql -> new Roster(sql, feed.service.did()).hasJustLeft(ada)));
            feed.await(feed.service.post(ada, "after", "plants"), "after");
        }
    }

    @Test
    void withNoStreamAnEditIsNoticedAndARefusalDeletesNothing() {
        try (Feed feed = new Feed(stratos)) {
            feed.service.switches().offerOnly(Method.HYDRATE_RECORDS);
            RecordUri edited = feed.service.post(ada, "wide", "plants", "engineering");
            RecordUri kept = feed.service.post(ada, "kept", "plants");
            feed.fetch(null);
            feed.await(edited, "wide");
            feed.await(kept, "kept");

            feed.service.put(edited, feed.service.draft("narrow", "plants"), Quirk.NO_STUB);
            feed.await(edited, "nothing");

            feed.service.switches().offerOnly(Method.HYDRATE_RECORDS).blockHydration();
            feed.calls.clear();
            Client.eventually().until(() -> feed.callsOf("hydrateRecords").size() > 3);
            assertThat(feed.stored(kept)).isEqualTo("kept");
        }
    }

    @Test
    void theStreamBringsEditsThatTheStubDoesNotNameAndDeletes() {
        RecordUri post = service.post(ada, "first", "plants");
        stratos.await(ada, post, "first");

        service.put(post, service.draft("second", "plants"), Quirk.NO_STUB);
        stratos.await(ada, post, "second");
        assertThat(why(post)).contains(": served", "as an edit").doesNotContain("second");

        service.delete(post, Quirk.NO_STUB);
        Client.eventually().untilAsserted(() -> assertThat(why(post)).contains(": locked", "(not_found)"));
        assertThat(stratos.read(ada, post)).isEqualTo("locked");
        service.delete(post);
    }

    @ParameterizedTest
    @EnumSource
    void theFormOfCredentialThatAStreamWantsIsFound(Credential form) {
        try (Feed feed = new Feed(stratos)) {
            feed.service.switches().offerOnly(Method.SUBSCRIBE_RECORDS).acceptOnly(form);
            feed.service.enrol(ada, "plants");
            feed.fetch(form.name().startsWith("SECRET") ? feed.service.secret() : null);

            feed.await(feed.service.post(ada, "moss", "plants"), "moss");
        }
    }

    @Test
    void aWrongSecretIsReportedAndNotQuoted() {
        try (Feed feed = new Feed(stratos)) {
            feed.fetch("not-the-secret");

            Client.eventually()
                    .untilAsserted(() -> assertThat(
                                    feed.report().map(Report::streamProblem).orElse(""))
                            .contains("--stratos-secret-file")
                            .doesNotContain("not-the-secret"));
        }
    }

    @Test
    void aStandbyTakesOverAndStartsAgainWhereTheServiceHasLostTheCursor() {
        try (Feed feed = new Feed(stratos)) {
            feed.service.switches().offerOnly(Method.SUBSCRIBE_RECORDS);
            feed.service.enrol(ada, "plants");
            Resources first = feed.fetch(null);
            feed.await(feed.service.post(ada, "one", "plants"), "one");
            feed.fetch(null);
            feed.database.run(sql -> new Roster(sql, feed.service.did()).saveCursor(ada, 1000));

            first.close();
            feed.await(feed.service.post(ada, "two", "plants"), "two");
        }
    }

    @Test
    void withNoStreamContentIsAskedForInBatches() {
        try (Feed feed = new Feed(stratos)) {
            feed.service.switches().offerOnly(Method.HYDRATE_RECORDS);
            List<RecordUri> posts = IntStream.range(0, 120)
                    .mapToObj(n -> feed.service.post(ada, "seed", "plants"))
                    .toList();
            stratos.awaitStubs();
            feed.fetch(null, new Pace(Duration.ofMillis(10), Duration.ofMillis(200), Duration.ofHours(1)));

            posts.forEach(post -> feed.await(post, "seed"));
            assertThat(feed.callsOf("hydrateRecords")).hasSize(2);
            assertThat(feed.callsOf("getRecord")).isEmpty();
        }
    }

    @Test
    void getRecordServesWhereHydrationIsBlockedButOnlyWithTheStubsCidAndUri() {
        try (Feed feed = new Feed(stratos)) {
            StandIn other = feed.service;
            other.switches()
                    .offerOnly(Method.HYDRATE_RECORDS, Method.GET_RECORD)
                    .blockHydration();
            RecordUri sound = other.post(ada, "sound", "plants");
            RecordUri edited = other.post(ada, "old", "plants");
            other.put(edited, other.draft("new", "plants"), Quirk.NO_STUB);
            RecordUri swapped = other.post(ada, "swapped", "plants");
            other.intercept(request ->
                    request.find("rkey").equals(Optional.of(swapped.rkey().value()))
                            ? Response.json(
                                    200,
                                    MapValue.builder()
                                            .putText("uri", sound)
                                            .putText("cid", other.cidOf(swapped))
                                            .put("value", other.draft("another", "plants"))
                                            .build())
                            : null);
            stratos.awaitStubs();
            feed.fetch(null);

            feed.await(sound, "sound");
            Client.eventually().untilAsserted(() -> {
                assertThat(why(edited)).contains(": locked", "(other_cid)");
                assertThat(why(swapped)).contains(": locked", "(malformed)");
                assertThat(Outcome.of("status", "--admin", stratos.client().admin())
                                .succeeded())
                        .contains(other.did() + ", no stream", "locked as other_cid: 1");
            });
            assertThat(List.of(feed.stored(edited), feed.stored(swapped))).containsOnly("nothing");
        }
    }

    @Test
    void aServiceThatIsNotNamedIsNeverCalledAndWhySaysWhatLocksAStub() {
        try (Feed feed = new Feed(stratos)) {
            feed.service.enrol(ada, "plants");
            RecordUri foreign = feed.service.post(ada, "elsewhere", "plants");
            RecordUri invalid = service.create(
                    ada,
                    StandIn.POST,
                    service.draft("", "plants").toBuilder().put("text", 7).build());
            stratos.await(ada, service.post(ada, "later", "plants"), "later");

            assertThat(stratos.read(ada, foreign)).isEqualTo("locked");
            assertThat(why(foreign)).contains(": locked", "--stratos " + feed.service.did());
            Client.eventually()
                    .untilAsserted(() -> assertThat(why(invalid)).contains(": locked", "does not fit the lexicon"));
            assertThat(feed.calls).isEmpty();
        }
    }
}
