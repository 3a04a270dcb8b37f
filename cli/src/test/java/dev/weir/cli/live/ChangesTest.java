package dev.weir.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.live.Listener.Transport;
import dev.weir.sandbox.network.Write;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.postgres.Database;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A backend follows an app's changes on the admin port. */
class ChangesTest extends Scenario {
    private final List<Listener> listeners = new ArrayList<>();

    @AfterEach
    void hangUp() {
        listeners.forEach(Listener::close);
    }

    private Listener follow(String parameters) {
        listeners.add(
                Listener.open(Transport.WEBSOCKET, URI.create(client.admin() + "/changes?app=music" + parameters)));
        return listeners.get(listeners.size() - 1);
    }

    private void alterJournal(String statement) {
        try (Database database = weir.openForWriting()) {
            database.run(sql -> {
                sql.update(statement);
                ChangeJournal.prune(sql);
            });
        }
    }

    @Test
    void aBackendGetsEveryChangeWithItsRecordAndResumesWithNoGapOrIsToldToReload() {
        sync();
        Listener changes = follow("");
        assertThat(changes.next().get("type").asText()).isEqualTo("ready");
        RecordUri track = net.create(ana, TRACK, track("One"));
        JsonNode created = changes.next();
        assertThat(List.of("type", "table", "uri", "cid").stream()
                        .map(field -> created.get(field).asText()))
                .containsExactly(
                        "create", "tracks", track.toString(), net.cids().get(track.toString()));
        net.put(track, track("Two"));
        assertThat(changes.next().at("/value/title").asText()).isEqualTo("Two");
        net.setStatus(ana, AccountStatus.DEACTIVATED);
        assertThat(changes.next().has("value")).isFalse();
        net.setStatus(ana, AccountStatus.ACTIVE);
        assertThat(changes.next().at("/value/title").asText()).isEqualTo("Two");
        sync();
        net.delete(track);
        changes.next();
        assertThat(changes.taken().stream().map(message -> message.get("type").asText()))
                .containsExactly("ready", "create", "update", "hide", "show", "delete");

        // More rows and more bytes than are read at once, with a cut in the middle of an entry.
        List<String> written = new ArrayList<>();
        for (int commit = 0; commit < 4; commit++) {
            Write[] writes = new Write[150];
            for (int i = 0; i < writes.length; i++) {
                RecordUri uri = new RecordUri(ana, net.newPath(TRACK));
                writes[i] = Write.put(
                        uri.path(),
                        track("Many").toBuilder()
                                .put("notes", "x".repeat(i == 0 ? 600_000 : 1))
                                .build());
                written.add(uri.toString());
            }
            net.commit(ana, writes);
        }
        sync();
        IntStream.range(0, 77).forEach(i -> changes.next());
        Listener resumed = changes.resume(Transport.EVENTS, URI.create(client.admin() + "/changes?app=music"));
        listeners.add(resumed);
        IntStream.rangeClosed(77, written.size()).forEach(i -> resumed.next());
        assertThat(resumed.taken().stream()
                        .skip(6)
                        .filter(message -> message.has("uri"))
                        .map(message -> message.get("uri").asText()))
                .containsExactlyElementsOf(written);

        String last =
                resumed.taken().get(resumed.taken().size() - 1).get("cursor").asText();
        assertThat(follow("&cursor=" + last).next().get("type").asText()).isEqualTo("ready");
        assertThat(follow("&since=" + last + "999").next().get("reason").asText())
                .isEqualTo("changes_undone");
        // As after a crash of PostgreSQL, when the indexer has given out the same numbers again.
        alterJournal("UPDATE changes SET made_at = now()");
        assertThat(follow("&since=" + last).next().get("reason").asText()).isEqualTo("changes_undone");
        alterJournal("UPDATE changes SET made_at = now() - interval '61 minutes'");
        assertThat(follow("&since=" + created.get("cursor").asText())
                        .next()
                        .get("reason")
                        .asText())
                .isEqualTo("cursor_too_old");
        assertThat(Client.get(client.admin() + "/changes?app=musik").body()).contains("No app", "music");
        assertThat(Client.get(client.admin() + "/changes?app=music&since=5").body())
                .contains("is no cursor");
    }
}
