package dev.weir.pages.sites;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.pages.render.Person;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Wording;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Part of a query's answer, read by JSON pointers. The views that it gives are those that the viewer may be shown. */
public record ApiView(JsonNode json, boolean isSignedIn) {
    private static final String SIGNED_IN_ONLY = "!no-unauthenticated";
    private static final Map<String, String> WARNINGS = Map.of(
            "!warn", "sensitive",
            "porn", "adult content",
            "sexual", "sexual content",
            "nudity", "nudity",
            "graphic-media", "graphic media",
            "gore", "graphic media");

    /** The name of its view in the app. */
    public String kind() {
        String type = text("/$type");
        return type.substring(type.indexOf('#') + 1);
    }

    /** Null unless it is text that is not blank. */
    public @Nullable String find(String pointer) {
        String text = json.at(pointer).textValue();
        return text == null || text.isBlank() ? null : text;
    }

    public String text(String pointer) {
        return textOr(pointer, "");
    }

    public String textOr(String pointer, String otherwise) {
        String text = find(pointer);
        return text == null ? otherwise : text;
    }

    public long number(String pointer) {
        return Math.max(0, json.at(pointer).longValue());
    }

    public String uri() {
        return text("/uri");
    }

    /** Its own time, unless that is later than its entry into the log. */
    public Instant time(String pointer) {
        Instant indexed = Datetimes.tryParse(text("/indexedAt")).orElse(Instant.EPOCH);
        return Datetimes.tryParse(text(pointer)).filter(indexed::isAfter).orElse(indexed);
    }

    /** Empty for a record whose JSON cannot be told from a link or from bytes. */
    public MapValue record() {
        try {
            if (DataJson.read(json.path("record")) instanceof MapValue record) {
                return record;
            }
        } catch (DataException e) {
            return MapValue.builder().build();
        }
        return MapValue.builder().build();
    }

    /** Its author, or the account that it is a view of. */
    public Person person() {
        ApiView account = account();
        String name = account.find("/displayName");
        return new Person(
                new Did(account.text("/did")),
                new Handle(account.text("/handle")),
                name == null ? null : Wording.shorten(name, 64),
                account.warning() == null ? account.find("/avatar") : null,
                account.labels().toList());
    }

    /** A path below its site. It names the account by DID, and so outlasts a change of handle. */
    public String path(String kind) {
        String uri = uri();
        return '/'
                + kind
                + '/'
                + segment(account().text("/did"))
                + (uri.isEmpty() ? "" : '/' + segment(uri.substring(uri.lastIndexOf('/') + 1)));
    }

    public String accountPath(String kind) {
        return account().path(kind);
    }

    static String segment(String text) {
        return Links.encode(text).replace("%3A", ":");
    }

    public Optional<ApiView> view(String pointer) {
        return Optional.of(new ApiView(json.at(pointer), isSignedIn))
                .filter(view -> view.json.isObject() && view.isShown());
    }

    public List<ApiView> views(String pointer) {
        return StreamSupport.stream(json.at(pointer).spliterator(), false)
                .map(item -> new ApiView(item, isSignedIn))
                .filter(ApiView::isShown)
                .toList();
    }

    public boolean isShown() {
        return !text("/access").equals("locked") && !isHidden();
    }

    /** Whether a label keeps it from this viewer. */
    public boolean isHidden() {
        return isWithheld() || labels().anyMatch("!hide"::equals);
    }

    /** Whether its account has asked to be shown only to those who are signed in, and the viewer is not. */
    public boolean isWithheld() {
        return !isSignedIn && labels().anyMatch(SIGNED_IN_ONLY::equals);
    }

    /** What a reader should know before seeing it; null for nothing. */
    public @Nullable String warning() {
        return labels().map(WARNINGS::get).filter(Objects::nonNull).findFirst().orElse(null);
    }

    private ApiView account() {
        return json.has("author") ? new ApiView(json.path("author"), isSignedIn) : this;
    }

    private Stream<String> labels() {
        return Stream.of("/labels", "/author/labels")
                .flatMap(pointer -> StreamSupport.stream(json.at(pointer).spliterator(), false))
                .map(label -> label.path("val").asText());
    }
}
