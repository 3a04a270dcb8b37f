package dev.weir.cli.writes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.signin.FakePds;
import dev.weir.cli.signin.Visitor;
import dev.weir.lexicons.app.AppFiles;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** Two instances that serve the music app and one of polls, and a PDS whose accounts can sign in to them. */
final class Stage implements AutoCloseable {
    static final String MUSIC = "dev.weir.music.";
    static final String POLLS = "test.polls.";
    static final String TIME = "2025-06-01T12:00:00.000Z";
    static final Cid SOME_CID = Cid.ofBlob(Bytes.wrap(new byte[1]));

    private static final String POLLS_YAML = """
            namespace: test.polls
            tables:
              moods: test.polls.mood
              poll_votes: test.polls.vote
              cards: test.polls.card
              read_only: test.polls.news
            writes:
              moods: create
              poll_votes: [create, delete]
              cards: update
            views:
              mood: {of: moods, unique: [_author]}
              vote: {of: poll_votes, unique: [_author, poll]}
            queries:
              getMood: {one: mood, where: {_author: $actor}}
              getVote: {one: vote, where: {_author: $actor, poll: $poll}}
            """;

    final TestNetwork net = new TestNetwork();
    final FakePds pds = new FakePds(net);
    final TestWeir weir = new TestWeir();
    final Client client;
    final Client second;

    private final TestWeir other;
    private final Did artist = net.signUp("artist");
    private int accounts;

    /** An account that is signed in to one app. */
    record User(Did did, String app, Visitor visitor) {
        User at(Client instance) {
            return new User(did, app, visitor.at(instance.api()));
        }

        /** The body is a template of JSON with single quotes. */
        HttpResponse<String> call(String procedure, String body, Object... values) {
            return visitor.post(
                    "/xrpc/" + app + procedure, body.replace('\'', '"').formatted(values));
        }

        JsonNode write(String procedure, String body, Object... values) {
            return Json.parse(Client.ok(call(procedure, body, values)));
        }

        /** A busy machine may use up a write's own wait, so this waits for the write again. */
        JsonNode read(JsonNode written, String query) {
            String path =
                    "/xrpc/" + app + query + "&awaitRev=" + written.get("rev").asText();
            return Json.parse(Client.eventually()
                    .until(
                            () -> visitor.get(path),
                            answer -> answer.headers()
                                    .firstValue("Weir-Pending-Rev")
                                    .isEmpty())
                    .body());
        }
    }

    Stage(Path folder) throws IOException {
        Path polls = Files.createDirectories(folder.resolve("polls/lexicons")).getParent();
        Files.writeString(polls.resolve("app.yaml"), POLLS_YAML);
        String text = "'text':{'type':'string'}";
        lexicon(polls, "mood", "tid", text);
        lexicon(polls, "vote", "tid", "'poll':{'type':'string'},'choice':{'type':'integer'}");
        lexicon(polls, "card", "literal:self", text + ",'photo':{'type':'blob','accept':['image/png'],'maxSize':10}");
        lexicon(polls, "news", "tid", text);
        NetworkSettings network = TestWeir.settingsFor(net.url());
        client = weir.start(network, TestWeir.music(), AppFiles.read(polls));
        other = weir.only(new Roles(Set.of(Roles.Role.API), null));
        second = other.start(network);
    }

    private static void lexicon(Path app, String name, String key, String properties) throws IOException {
        Files.writeString(
                app.resolve("lexicons/" + name + ".json"),
                ("{'lexicon':1,'id':'test.polls.%s','defs':{'main':{'type':'record','key':'%s','record':{'type':'object',"
                                + "'properties':{%s,'createdAt':{'type':'string','format':'datetime'}}}}}}")
                        .formatted(name, key, properties)
                        .replace('\'', '"'));
    }

    Did newAccount() {
        return net.signUp("user" + ++accounts);
    }

    User signIn(Did did, String app) {
        return new User(did, app, new Visitor(client.api()).signIn(app.equals(MUSIC) ? "music" : "polls", did));
    }

    User newUser(String app) {
        return signIn(newAccount(), app);
    }

    static MapValue track(String title) {
        return Json.record("{'title':'%s','artist':'A','fileType':'mp3','createdAt':'%s'}", title, TIME);
    }

    /** One that is indexed. */
    RecordUri newTrack() {
        RecordUri uri = net.create(artist, "fm.plyr.track", track("A track"));
        Client.eventually().untilAsserted(() -> Client.ok(client.call("getTrack", "uri", uri)));
        return uri;
    }

    /** How many records the PDS has for the account. */
    int records(User user) {
        return net.network.records(user.did()).size();
    }

    static JsonNode assertRefused(HttpResponse<String> answer, int status, String error, String words) {
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
        JsonNode json = Json.parse(answer.body());
        assertThat(json.get("error").asText()).as(answer.body()).isEqualTo(error);
        assertThat(json.get("message").asText()).contains(words);
        return json;
    }

    @Override
    public void close() {
        other.close();
        weir.close();
        net.close();
    }
}
