package dev.weir.cli.stubs;

import static dev.weir.cli.stubs.Posts.allShown;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestStratos;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.sandbox.stratos.Switches;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import dev.weir.stratos.store.KeyUse;
import dev.weir.stratos.store.PrivateRecord;
import dev.weir.stratos.store.PrivateStore;
import dev.weir.stratos.store.Sweeper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The life of stored content. The service gives nothing a second time, so whatever opens was kept. */
class StoreTest {
    private final TestStratos stratos = new TestStratos();
    private final Did ana = stratos.member("ana", "plants");
    private final Did bo = stratos.member("bo", "plants");
    private final RecordUri root = stratos.service.post(ana, "root", "plants");
    private final RecordUri reply = Posts.reply(stratos.service, bo, root, root, "reply", "plants");

    @BeforeEach
    void start() {
        stratos.start();
        stratos.await(bo, root, "root");
        stratos.await(bo, reply, "reply");
        stratos.service.switches().offerOnly(Switches.Method.RESOLVE_ENROLLMENTS, Switches.Method.ENROLLMENT_STATUS);
    }

    @AfterEach
    void stop() {
        stratos.close();
    }

    private <T> T inDatabase(Function<Sql, T> work) {
        try (Database database = stratos.weir.openForWriting()) {
            return database.call(work);
        }
    }

    private List<String> stored(String columns) {
        return inDatabase(
                sql -> sql.list("SELECT " + columns + " FROM private_records ORDER BY uri", row -> row.getString(1)));
    }

    private void assertAllOpens() {
        Client.eventually()
                .untilAsserted(() -> assertThat(allShown(stratos.query(bo, "getThread", "uri", root)))
                        .containsExactly("root", "reply"));
        assertThat(allShown(stratos.query(bo, "getTimeline", "boundary", "plants")))
                .containsExactly("reply", "root");
    }

    @Test
    void aWrongKeyDestroysNothingAndAllOpensAfterARotationAndAReplay() throws IOException {
        Keyring right = stratos.weir.keys();
        List<String> before = stored("sealed::text");
        stratos.weir.useKeys(Keyring.generate());
        assertThatThrownBy(stratos::start)
                .hasMessageContainingAll(
                        "wrong keys",
                        "2 private records need the key " + right.current().id(),
                        "--secret-file");
        assertThat(stored("sealed::text")).isEqualTo(before);

        Keyring.Key newer = Keyring.generate().current();
        stratos.weir.useKeys(new Keyring(List.of(right.current(), newer)));
        stratos.start();
        assertAllOpens();
        Client.eventually().until(() -> inDatabase(KeyUse::measure).equals(List.of(new KeyUse(newer.id(), 2))));

        stratos.weir.useKeys(new Keyring(List.of(newer)));
        Client client = stratos.start();
        String schema = client.status().at("/apps/0/generation").asText();
        Outcome.of("replay", "--app", "stratos", "--admin", client.admin()).succeeded();
        assertThat(client.status().at("/apps/0/generation").asText()).isNotEqualTo(schema);
        assertAllOpens();

        assertALostKeyCostsOnlyAFetch();
    }

    /** The manual's own statements are run. */
    private void assertALostKeyCostsOnlyAFetch() throws IOException {
        stratos.weir.close();
        String manual = Files.readString(Path.of(System.getProperty("weir.root"), "docs/private-records.md"));
        String statements = manual.replaceFirst("(?s).*```sql(.*?)```.*", "$1");
        try (Database database = stratos.weir.openForWriting()) {
            database.run(sql -> sql.execute(statements));
        }
        stratos.weir.useKeys(Keyring.generate());
        stratos.service.switches().offerOnly(Switches.Method.RESOLVE_ENROLLMENTS, Switches.Method.SUBSCRIBE_RECORDS);
        stratos.start();
        assertAllOpens();
    }

    @Test
    void contentGoesWithItsStubOrItsAccountAndOutlivesAStubThatIsRewritten() {
        RecordUri stubless = new RecordUri(ana, stratos.net.newPath(StandIn.POST.value()));
        inDatabase(sql -> new PrivateStore(stratos.weir.keys())
                .put(
                        sql,
                        new PrivateRecord(
                                stubless,
                                stratos.service.did(),
                                "",
                                PrivateRecord.Origin.IMPORT,
                                stratos.service.draft("kept"))));
        for (RecordUri post : List.of(root, reply)) {
            stratos.net.delete(post);
        }
        stratos.awaitStubs();
        assertThat(allShown(stratos.query(bo, "getTimeline"))).isEmpty();
        Client.eventually().until(() -> count("deleted_stubs") == 2);

        stratos.net.put(root, stratos.service.stub(root, stratos.service.cidOf(root), Datetimes.format(Instant.now())));
        Client.eventually().until(() -> count("records WHERE uri = '" + root + "'") == 1);
        inDatabase(sql -> sql.update("UPDATE deleted_stubs SET deleted_at = deleted_at - interval '1 minute'"));
        Client.eventually().until(() -> count("deleted_stubs") == 0);
        assertThat(stored("uri")).containsExactlyInAnyOrder(root.toString(), stubless.toString());
        stratos.await(bo, root, "root");

        stratos.net.setStatus(ana, AccountStatus.DELETED);
        try (Database database = stratos.weir.openForWriting()) {
            Client.eventually().until(() -> {
                new Sweeper(database).sweepAccounts();
                return count("private_records") == 0;
            });
        }
        assertThat(count("private_terms")).isZero();
    }

    private int count(String rows) {
        return inDatabase(sql -> sql.first("SELECT count(*) FROM " + rows, row -> row.getInt(1)))
                .orElseThrow();
    }
}
