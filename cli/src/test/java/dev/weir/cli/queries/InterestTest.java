package dev.weir.cli.queries;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.labels.Label;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.apps.AppQuery;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.live.Interest;
import dev.weir.queryapi.live.Question;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.LabelEffect;
import dev.weir.storage.entries.LogEntry;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A subscription is woken by every change that alters its answer, whatever its query, and is spared most others. */
class InterestTest {
    private static final int STEPS = 40;

    private static final class Subscription {
        final String name;
        final Question question;
        Interest interest;
        JsonNode answer;

        Subscription(Tables tables, String name, Map<String, List<String>> parameters, Did viewer) {
            this.name = name;
            question = new Question(new Nsid(tables.app.plan().namespace() + '.' + name), viewer, parameters, Map.of());
        }

        /** Returns whether the answer has changed. */
        boolean refresh(Tables tables) {
            JsonNode before = answer;
            AppQuery called = new AppQuery(
                    question.method(), tables.app, tables.app.plan().queries().get(name));
            question.ask(tables.queries, called, result -> {
                interest = result.interest();
                answer = result.json();
                return Response.noContent();
            });
            return !answer.equals(before);
        }
    }

    /** Tries a few times for arguments that find something. */
    private static Subscription subscribe(Tables tables, NaiveApp model, String name, Query query) {
        World world = model.world;
        for (int tries = query.parameters().isEmpty() ? 1 : 8; ; tries--) {
            Map<String, List<String>> parameters = new HashMap<>(Map.of("limit", List.of("3")));
            query.parameters().forEach((parameter, type) -> {
                String argument = ModelTest.argument(world, parameter, type);
                boolean byHandle = type == ParameterType.ACCOUNT && world.upTo(3) == 1;
                parameters.put(
                        parameter, List.of(byHandle ? argument.substring("did:plc:".length()) + ".test" : argument));
            });
            if (query instanceof Query.Batch batch) {
                parameters.put(
                        "uris",
                        ModelTest.someIds(model, batch.view()).stream()
                                .limit(12)
                                .toList());
            }
            Subscription subscription = new Subscription(tables, name, parameters, world.pick(World.ACCOUNTS));
            subscription.refresh(tables);
            if (tries == 1 || (!subscription.answer.isNull() && ModelTest.isSomething(subscription.answer))) {
                return subscription;
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"music", "blog", "everything"})
    void noAnswerChangesUnnoticed(String app) throws IOException {
        AppFiles files = ModelTest.app(app);
        for (long seed = 1; seed <= Integer.getInteger("weir.models", 1); seed++) {
            try (Tables tables = new Tables(files)) {
                List<String> collections = tables.collections();
                World world = new World(seed, collections);
                tables.apply(Stream.generate(world::step)
                        .limit(25L * collections.size())
                        .toList());
                NaiveApp model = new NaiveApp(files, world, null);
                List<Subscription> subscriptions = new TreeMap<>(
                                tables.app.plan().queries())
                        .entrySet().stream()
                                .map(query -> subscribe(tables, model, query.getKey(), query.getValue()))
                                .toList();
                int changed = 0;
                int spared = 0;
                for (int step = 0; step < STEPS; step++) {
                    LogEntry entry = world.step();
                    Set<Long> topics = tables.apply(List.of(entry));
                    for (Subscription each : subscriptions) {
                        boolean isWoken = each.interest.concerns(topics);
                        boolean hasChanged = each.refresh(tables);
                        assertThat(isWoken || !hasChanged)
                                .as("seed %s: %s notices %s", seed, each.question, entry)
                                .isTrue();
                        changed += hasChanged ? 1 : 0;
                        spared += isWoken ? 0 : 1;
                    }
                }
                assertThat(changed).isGreaterThan(STEPS / 4);
                assertThat(spared).isGreaterThan(STEPS * subscriptions.size() / 3);
            }
        }
    }

    @Test
    void aHandleThatAnotherAccountTakesOrGivesBackIsNoticed() {
        try (Tables tables = new Tables(TestWeir.music())) {
            RecordUri track = RecordUri.parse("at://did:plc:ana/fm.plyr.track/" + World.key(1));
            tables.apply(List.of(
                    Tables.put(
                            track,
                            Json.record("{'title':'T','artist':'A','fileType':'mp3','createdAt':'%s'}", Tables.NOW),
                            Tables.NOW),
                    claim("ana", "one.test", 1)));
            Subscription latest = new Subscription(tables, "getLatestTracks", Map.of(), null);
            latest.refresh(tables);
            for (LogEntry entry : List.of(claim("bo", "one.test", 2), claim("bo", "two.test", 3))) {
                assertThat(latest.interest.concerns(tables.apply(List.of(entry))))
                        .isTrue();
                assertThat(latest.refresh(tables)).isTrue();
            }
            assertThat(latest.interest.concerns(tables.apply(List.of(claim("bo", "three.test", 4)))))
                    .isFalse();
        }
    }

    @Test
    void aLabelWakesOnlyThoseWhoShowItsSubject() {
        try (Tables tables = new Tables(TestWeir.music())) {
            RecordUri track = RecordUri.parse("at://did:plc:ana/fm.plyr.track/" + World.key(1));
            RecordUri profile = RecordUri.parse("at://did:plc:ana/app.bsky.actor.profile/self");
            tables.apply(List.of(
                    Tables.put(
                            track,
                            Json.record("{'title':'T','artist':'A','fileType':'mp3','createdAt':'%s'}", Tables.NOW),
                            Tables.NOW),
                    Tables.put(profile, Json.record("{'displayName':'Ana'}"), Tables.NOW)));
            Subscription latest = new Subscription(tables, "getLatestTracks", Map.of(), null);
            latest.refresh(tables);

            for (Object shown : List.of(track, track.did(), profile)) {
                assertThat(latest.interest.concerns(tables.apply(List.of(label(shown)))))
                        .as("%s", shown)
                        .isTrue();
                assertThat(latest.refresh(tables)).as("%s", shown).isTrue();
            }
            for (Object other : List.of("did:plc:bo", "at://did:plc:ana/app.bsky.feed.post/" + World.key(1))) {
                assertThat(latest.interest.concerns(tables.apply(List.of(label(other)))))
                        .as("%s", other)
                        .isFalse();
            }
        }
    }

    private static LogEntry label(Object subject) {
        MapValue fields =
                Json.record("{'src':'did:plc:labeler','uri':'%s','val':'spam','cts':'%s'}", subject, Tables.NOW);
        return new LogEntry.LabelEntry(
                Label.parse(
                        fields.toBuilder().put("sig", Bytes.wrap(new byte[64])).build()),
                LabelEffect.APPLIES);
    }

    private static LogEntry claim(String account, String handle, long time) {
        return new LogEntry.HandleEntry(
                new Did("did:plc:" + account), new HandleCheck(new Handle(handle), time, HandleCheck.State.SETTLED));
    }
}
