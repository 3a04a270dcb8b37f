package dev.weir.cli.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.ingest.Backfill;
import dev.weir.lexicons.app.AppFiles;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** A base for tests that write to a network and look at what Weir then serves. */
public abstract class Scenario {
    protected static final String TRACK = "fm.plyr.track";
    protected static final String LIKE = "fm.plyr.like";
    protected static final String SOME_TIME = "2025-06-01T12:00:00.000Z";
    protected static final Cid SOME_CID = Cid.ofBlob(Bytes.wrap(new byte[1]));

    protected final TestNetwork net = new TestNetwork();
    protected final TestWeir weir = new TestWeir();
    protected final Did ana = net.signUp("ana");
    protected final Did bo = net.signUp("bo");
    protected Client client;

    @AfterEach
    void stop() {
        weir.close();
        net.close();
    }

    protected void start(AppFiles... apps) {
        client = weir.start(TestWeir.settingsFor(net.url()), apps);
    }

    protected void start(Backfill backfill) {
        client = weir.start(TestWeir.settingsFor(net.url(), backfill), TestWeir.music());
    }

    /** Runs a command against the instance. */
    protected Outcome weir(Object... words) {
        return Outcome.of(Stream.concat(Stream.of(words), Stream.of("--admin", client.admin()))
                .toArray());
    }

    /** A track whose frame is lost. */
    protected RecordUri unheardTrack(Did did, String title) {
        return net.quietly(new RecordUri(did, net.newPath(TRACK)), track(title));
    }

    protected void awaitExact() {
        Client.eventually().untilAsserted(() -> assertThat(client.cids()).isEqualTo(net.cids()));
    }

    /** Why the first of the failing accounts fails, once one does. */
    protected String awaitFailure() {
        return Client.eventually()
                .until(() -> client.status().at("/backfill/failing/0/problem").asText(), problem -> !problem.isEmpty());
    }

    /** Waits for all that has been written, and first starts Weir with the music app if the test has not. */
    protected void sync() {
        if (client == null) {
            start(TestWeir.music());
        }
        client.awaitCaughtUp(net.network.lastSeq());
    }

    protected static MapValue track(String title) {
        return Json.record("{'artist':'A','fileType':'mp3','createdAt':'%s'}", SOME_TIME).toBuilder()
                .put("title", title)
                .build();
    }

    protected static MapValue with(MapValue record, String field, Object value) {
        return record.toBuilder()
                .put(field, value instanceof Value typed ? typed : new Value.Text(value.toString()))
                .build();
    }

    protected static MapValue about(RecordUri subject) {
        return Json.record("{'subject':{'uri':'%s','cid':'%s'},'createdAt':'%s'}", subject, SOME_CID, SOME_TIME);
    }

    protected RecordUri addTrack(Did did, String title) {
        return net.create(did, TRACK, track(title));
    }

    protected RecordUri like(Did did, RecordUri track) {
        return net.create(did, LIKE, about(track));
    }

    /** Those of all tracks, newest first. */
    protected List<String> titles() {
        return Json.each(client.query("getLatestTracks"), "/record/title");
    }

    protected JsonNode view(RecordUri track) {
        return client.query("getTrack", "uri", track);
    }

    protected JsonNode refusals() {
        return client.status().at("/ingest/refusals");
    }
}
