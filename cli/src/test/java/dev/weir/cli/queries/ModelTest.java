package dev.weir.cli.queries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Period;
import dev.weir.lexicons.queries.Query;
import java.io.IOException;
import java.net.URL;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every query of an app gives the very JSON that a naive evaluation of its file does, however it is paged. */
class ModelTest {
    private static final int ROUNDS = 2;
    private static final int CALLS = 5;

    /** The bundled apps, and one on the music lexicons that has all of the format which they do not use. */
    static AppFiles app(String name) throws IOException {
        if (Bundled.apps().containsKey(name)) {
            return Bundled.apps().get(name);
        }
        Map<String, String> files = new HashMap<>(Bundled.apps().get("music").files());
        files.put(
                "app.yaml",
                new String(
                        ModelTest.class
                                .getResourceAsStream("/" + name + ".yaml")
                                .readAllBytes(),
                        UTF_8));
        return new AppFiles(name, files);
    }

    @ParameterizedTest
    @ValueSource(strings = {"music", "blog", "everything"})
    void everyQueryAgreesWithTheModelOnRandomHistories(String name) throws IOException {
        AppFiles files = app(name);
        Set<String> unanswered =
                new TreeSet<>(AppCompiler.compile(files).queries().keySet());
        for (long seed = 1; seed <= Integer.getInteger("weir.models", 1); seed++) {
            try (Tables tables = new Tables(files)) {
                List<String> collections = tables.collections();
                World world = new World(seed, collections);
                for (int round = 0; round < ROUNDS; round++) {
                    for (int batch = 0; batch < 3 * collections.size(); batch++) {
                        tables.apply(Stream.generate(world::step)
                                .limit(world.upTo(16))
                                .toList());
                    }
                    for (int call = 0; call < CALLS; call++) {
                        Did viewer = call == 0 ? null : world.pick(World.ACCOUNTS);
                        NaiveApp model = new NaiveApp(files, world, viewer);
                        model.optsIn = call % 2 == 1;
                        unanswered.removeAll(compare(tables, new NaiveApi(model), seed));
                    }
                }
            }
        }
        assertThat(unanswered).as("queries that never found anything").isEmpty();
    }

    /** Returns the queries that found something. */
    private static Set<String> compare(Tables tables, NaiveApi model, long seed) {
        Set<String> answered = new HashSet<>();
        World world = model.app().world;
        Did viewer = model.app().viewer;
        tables.app.plan().queries().forEach((name, query) -> {
            Map<String, List<String>> parameters = new HashMap<>();
            parameters.put("includeSensitive", List.of(Boolean.toString(model.app().optsIn)));
            JsonNode written = model.app().file.get("queries").path(name);
            JsonNode expected;
            if (query instanceof Query.Batch batch) {
                parameters.put("uris", someIds(model.app(), batch.view()));
                expected = model.batch(batch.view(), parameters.get("uris"));
            } else {
                expected = chooseArguments(model, written, query.parameters());
                model.app().arguments.forEach((parameter, value) -> parameters.put(parameter, List.of(value)));
            }
            int limit = world.upTo(12);
            JsonNode actual = allPages(tables, name, parameters, limit, viewer);
            String call = "seed %s: %s %s, limit %s, as %s".formatted(seed, name, parameters, limit, viewer);
            if (viewer == null && model.usesViewer(written)) {
                assertThat(actual.path("error").asText()).as(call).isEqualTo("AuthenticationRequired");
            } else if (expected == null) {
                assertThat(actual.path("error").asText()).as(call).isEqualTo("NotFound");
            } else {
                if (expected.has("groups")) {
                    List<JsonNode> top =
                            expected.get("groups").valueStream().limit(limit).toList();
                    ((ObjectNode) expected).putArray("groups").addAll(top);
                }
                assertThat(actual.findValuesAsText("uri"))
                        .as(call)
                        .containsExactlyInAnyOrderElementsOf(expected.findValuesAsText("uri"));
                assertThat(actual).as(call).isEqualTo(expected);
                if (isSomething(expected)) {
                    answered.add(name);
                }
            }
        });
        return answered;
    }

    static boolean isSomething(JsonNode answer) {
        return answer != null && !answer.toString().matches("\\{\"\\w+\":(\\[]|0)}");
    }

    /** Tries a few times for arguments that find something. */
    private static JsonNode chooseArguments(NaiveApi model, JsonNode written, Map<String, ParameterType> parameters) {
        World world = model.app().world;
        JsonNode expected = null;
        for (int tries = parameters.isEmpty() ? 1 : world.upTo(40); tries > 0 && !isSomething(expected); tries--) {
            Map<String, String> arguments = new HashMap<>();
            parameters.forEach((name, type) -> arguments.put(name, argument(world, name, type)));
            model.app().arguments = arguments;
            expected = model.answer(written);
        }
        return expected;
    }

    private static RecordUri someUri(World world) {
        return world.pick(world.records.keySet().stream()
                .sorted(Comparator.comparing(RecordUri::toString))
                .toList());
    }

    static String argument(World world, String name, ParameterType type) {
        String key = World.key(world.upTo(4));
        return switch (type) {
            case ACCOUNT -> world.pick(World.ACCOUNTS).value();
            case AT_URI -> someUri(world).toString();
            case INTEGER -> Integer.toString(world.upTo(4) * 100);
            case DATETIME -> world.time();
            case DATE -> world.time().substring(0, 10);
            case PERIOD -> world.pick(Period.labels());
            case SEARCH -> world.pick(List.of(world.phrase(), "nigh", "NIGHT", "rivre", "midnigt blue", "ana", "l"));
            case URL ->
                "https://"
                        + world.pick(List.of(
                                world.pick(World.SITES),
                                world.pick(World.SITES) + "/" + world.pick(World.PATHS),
                                world.pick(World.SITES) + "/" + key,
                                world.pick(List.of("whtwnd.com/", "leaflet.pub/p/")) + world.pick(World.ACCOUNTS) + "/"
                                        + key));
            default -> name.equals("rkey") ? key : world.pick(World.TAGS);
        };
    }

    static List<String> someIds(NaiveApp app, String view) {
        boolean isOfAccounts = app.view(view).get("of").asText().equals("account");
        return Stream.generate(() -> isOfAccounts ? app.world.pick(World.ACCOUNTS) : someUri(app.world))
                .limit(isOfAccounts ? 6 : 60)
                .map(Object::toString)
                .toList();
    }

    /** Every page but the last is full, and the last is not empty unless it is the only one. */
    private static JsonNode allPages(
            Tables tables, String name, Map<String, List<String>> given, int limit, Did viewer) {
        Map<String, List<String>> parameters = new HashMap<>(given);
        parameters.put("limit", List.of(Integer.toString(limit)));
        ObjectNode all = (ObjectNode) tables.call(name, parameters, viewer);
        for (JsonNode page = all; page.has("cursor"); ) {
            assertThat(page.get("items").size()).as(name).isEqualTo(limit);
            parameters.put("cursor", List.of(page.get("cursor").asText()));
            page = tables.call(name, parameters, viewer);
            assertThat(page.path("items")).as("%s: %s", name, page).isNotEmpty();
            ((ArrayNode) all.get("items")).addAll((ArrayNode) page.get("items"));
        }
        return all.without("cursor");
    }
}
