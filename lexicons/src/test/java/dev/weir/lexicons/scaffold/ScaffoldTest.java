package dev.weir.lexicons.scaffold;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.LexiconFiles;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.schema.Lexicon;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class ScaffoldTest {
    private static final String REF = "{'type':'ref','ref':'com.atproto.repo.strongRef'}";
    private static final String URI = "{'type':'string','format':'at-uri'}";
    private static final String DID = "{'type':'string','format':'did'}";
    private static final String TIME = "{'type':'string','format':'datetime'}";
    private static final String TEXT = "{'type':'string'}";

    private final Map<Nsid, Lexicon> lexicons = LexiconFiles.builtIn();
    private final Map<String, String> files = new HashMap<>();
    private final List<Nsid> collections = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** Names and schemas of properties take turns. A name that ends in {@code !} is required. */
    private void record(String id, String key, String description, String... properties) throws IOException {
        ObjectMapper json = new ObjectMapper();
        ObjectNode file = json.createObjectNode().put("lexicon", 1).put("id", id);
        ObjectNode record = file.withObject("/defs/main")
                .put("type", "record")
                .put("key", key)
                .put("description", description)
                .putObject("record")
                .put("type", "object");
        for (int i = 0; i < properties.length; i += 2) {
            String name = properties[i].replace("!", "");
            record.withObjectProperty("properties").set(name, json.readTree(properties[i + 1].replace('\'', '"')));
            if (properties[i].endsWith("!")) {
                record.withArrayProperty("required").add(name);
            }
        }
        files.put("lexicons/" + id + ".json", file.toString());
        lexicons.put(new Nsid(id), Lexicon.parse(file));
        collections.add(new Nsid(id));
    }

    /** With single spaces. The compiler must have taken every line. */
    private String appFile() {
        String text = Scaffold.write(
                        new AppFiles("app", files), "com.example.app", collections, lexicons, warnings::add)
                .files()
                .appFile();
        assertThat(warnings).noneMatch(warning -> warning.contains("is a comment"));
        return text.replaceAll(" +", " ");
    }

    @Test
    void targetsComeFromNamesThenDescriptionsThenNeighbours() throws IOException {
        record("a.b.recipe", "tid", "", "title!", TEXT);
        record("a.b.menu", "tid", "", "dishes", "{'type':'array','description':'The recipes.','items':" + URI + "}");
        record("a.b.like", "tid", "A like of a recipe.", "subject!", REF, "via", REF);
        record("a.b.review", "tid", "", "menuUri!", URI, "parent", REF);
        record("a.b.bookmark", "tid", "", "subject!", URI);
        record("a.b.block", "tid", "", "subject!", DID);
        record("a.b.follow", "tid", "", "subject!", DID, "service", DID);
        assertThat(appFile())
                .contains(
                        "dishes: {link: \"dishes[]\", to: recipe}",
                        "dishCount: {count: dishes}",
                        "unique: [_author, recipe]",
                        "likeCount: {count: like, where: {recipe: $this}}",
                        "viewerLike: {has: like, where: {recipe: $this, _author: $viewer}}",
                        "getTopRecipesByLikes: {group: like, by: recipe, where: {_time: {within: $period}}}",
                        "searchRecipes: {list: recipe, where: {title: {match: $q}}}",
                        "getMenusByDish: {list: menu, where: {dishes: $uri}}",
                        "# To follow via, add",
                        "menu: {link: menuUri, to: menu}",
                        "getReviewsByMenu: {list: review, where: {menu: $uri}}",
                        "replyCount: {count: review, where: {parent: $this}}",
                        "menu: {link: subject, to: menu} # a guess",
                        "recipe: {link: subject, to: recipe} # a guess",
                        "bookmarkCount: {count: bookmark, where: {subject: $this}}",
                        "followerCount: {count: follow, where: {actor: $this}}",
                        "getFollowsBySubject: {list: follow, where: {actor: $actor}}")
                .doesNotContain("link: service", "group: block", "unique: [_author, menu]");
    }

    @Test
    void writesAreOfferedAsACommentThatCompiles() throws IOException {
        record("a.b.recipe", "tid", "", "title!", TEXT);
        record("a.b.like", "tid", "", "subject!", REF);
        String text = Scaffold.write(
                        new AppFiles("app", files), "com.example.app", collections, lexicons, warnings::add)
                .files()
                .appFile();
        Function<String, List<String>> procedures = yaml -> {
            files.put("app.yaml", yaml);
            return AppCompiler.compile(new AppFiles("app", files)).writes().procedures();
        };

        assertThat(procedures.apply(text)).isEmpty();
        assertThat(procedures.apply(text.replaceAll("(?m)^# (writes:|  )", "$1")))
                .containsExactlyInAnyOrder(
                        "recipes.create", "recipes.put", "recipes.delete", "likes.create", "likes.delete");
    }

    @Test
    void aPointerAtAnotherNetworksPostIsNoLinkToOurOwn() throws IOException {
        record("a.b.post", "tid", "", "bskyPost", REF);
        record(
                "a.b.note",
                "tid",
                "",
                "post",
                "{'type':'string','format':'at-uri','description':'As at://DID/c.d.post/KEY'}");
        assertThat(appFile()).doesNotContain("to: post");
    }

    @Test
    void timesProfilesAndCompanionsAreRecognised() throws IOException {
        record("a.b.article", "tid", "", "updatedAt", TIME, "publishedAt", TIME);
        record("a.b.poll.definition", "tid", "", "endDate", TIME);
        record("big.network.profile", "literal:self", "", "displayName", TEXT);
        assertThat(appFile())
                .contains(
                        "articles: {collection: a.b.article, time: publishedAt}",
                        "polls: a.b.poll.definition",
                        "profiles: {collection: big.network.profile, companion: true}",
                        "profile: profiles",
                        "getProfile: {one: profile, where: {_author: $actor}}");
    }

    @Test
    void aCompanionLeavesThePlainNameToTheAppsOwnType() throws IOException {
        record("a.b.profile", "literal:self", "", "displayName", TEXT);
        record("a.b.album", "tid", "");
        record("a.b.photo", "tid", "");
        record("a.b.album.item", "tid", "", "album!", URI, "item!", URI);
        record("big.network.profile", "literal:self", "", "displayName", TEXT);
        assertThat(appFile())
                .contains(
                        " profiles: a.b.profile",
                        "network_profiles: {",
                        "profile: profiles",
                        "photo: {link: item, to: photo}")
                .doesNotContain("link: item, to: album");
    }

    @Test
    void proseAndTagsCanBeSearched() throws IOException {
        record(
                "a.b.post",
                "tid",
                "",
                "text",
                TEXT,
                "mimeType",
                TEXT,
                "title",
                TEXT,
                "name",
                "{'type':'string','enum':['x']}",
                "tags",
                "{'type':'array','items':" + TEXT + "}");
        assertThat(appFile())
                .contains(
                        "searchPosts: {list: post, where: {match: $q, in: [title, text]}}",
                        "getPostsByTag: {list: post, where: {\"tags[]\": $tag}}");
    }

    @Test
    void aLoneProfileIsNoCompanion() throws IOException {
        record("big.network.profile", "literal:self", "", "displayName", TEXT);
        assertThat(appFile()).doesNotContain("companion: true");
    }

    @Test
    void namesThatClashOrMeanSomethingElseStillCompile() throws IOException {
        for (String id : List.of(
                "a.b.post",
                "c.d.post",
                "a.b.Post",
                "a.b.posts",
                "a.b.postBatch",
                "a.b.account",
                "a.b.actor",
                "a.b.no",
                "a.b.null",
                "a.b.author",
                "a.9-x.record",
                "a.b." + "x".repeat(63),
                "a.c." + "x".repeat(63))) {
            record(
                    id,
                    "any",
                    "Two\nlines: #1 \u2028\ufffe\u0085 " + "🎵".repeat(300),
                    "author!",
                    DID,
                    "uri",
                    URI,
                    "on",
                    DID,
                    "null",
                    TIME,
                    "a.b",
                    DID,
                    "_author",
                    DID,
                    "日本",
                    DID,
                    "postCount",
                    TEXT,
                    "labels",
                    REF,
                    "noUri",
                    URI);
        }
        record("a.b.like", "tid", "A like of an author.", "subject!", REF, "author", TEXT);
        assertThat(appFile())
                .contains(
                        "\"no\":\n",
                        "time: \"null\"",
                        "\"on\": {link: \"on\", to: user}",
                        "authorUser: {link: author, to: user}",
                        "b_accounts: {collection: a.b.account",
                        "# Two lines: #1");
        assertThat(warnings)
                .contains("a.b.post: \"a.b\" gets no link, because that name cannot be part of a path")
                .anyMatch(warning -> warning.contains("c.d.post") && warning.contains("would share the name post"));
    }

    @Test
    void anyMixOfNamesAndPointersCompiles() throws IOException {
        List<String> names = List.of(
                "post",
                "like",
                "follow",
                "subject",
                "parent",
                "root",
                "record",
                "uri",
                "did",
                "no",
                "actor",
                "count",
                "of",
                "link",
                "match",
                "in",
                "title",
                "item",
                "items",
                "createdAt",
                "likeCount",
                "handle");
        List<String> schemas = List.of(
                REF,
                URI,
                DID,
                TIME,
                TEXT,
                "{'type':'array','items':" + REF + "}",
                "{'type':'union','refs':['com.atproto.repo.strongRef']}",
                "{'type':'ref','ref':'a.b.gone'}",
                "{'type':'object','required':['subject'],'properties':{'subject':" + DID + ",'uri':" + URI + "}}");
        Random random = new Random(1);
        for (int app = 0; app < 100; app++) {
            files.clear();
            collections.clear();
            for (int type = 0; type < 5; type++) {
                String[] properties = new String[8];
                for (int i = 0; i < properties.length; i += 2) {
                    properties[i] = names.get(random.nextInt(names.size())) + (random.nextBoolean() ? "!" : "");
                    properties[i + 1] = schemas.get(random.nextInt(schemas.size()));
                }
                record(
                        "a.b.g" + type + "." + names.get(random.nextInt(names.size())),
                        type == 0 ? "literal:self" : "tid",
                        "",
                        properties);
            }
            assertThat(appFile()).contains(collections.stream().map(Nsid::value).toList());
        }
    }
}
