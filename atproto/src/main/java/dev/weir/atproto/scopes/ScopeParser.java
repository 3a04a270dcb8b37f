package dev.weir.atproto.scopes;

import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the parameters of each kind of scope. Any name or value that is not known makes the whole scope invalid. */
final class ScopeParser {
    private static final Pattern AUDIENCE = Pattern.compile("(did:plc:[a-z2-7]{24}|did:web:[^:#]+)#[^#\\s]+");

    private final ScopeText text;
    private final Map<String, List<String>> unread;
    private boolean isValid = true;

    private ScopeParser(ScopeText text) {
        this.text = text;
        unread = new HashMap<>(text.parameters());
    }

    static Optional<Scope> parse(String text) {
        return Stream.<Scope>of(Scope.Fixed.values())
                .filter(fixed -> fixed.toString().equals(text))
                .findFirst()
                .or(() -> ScopeText.read(text).flatMap(ScopeParser::parse));
    }

    static Optional<Scope> parse(ScopeText text) {
        ScopeParser parser = new ScopeParser(text);
        return Optional.ofNullable(parser.scope()).filter(scope -> parser.isValid && parser.unread.isEmpty());
    }

    private @Nullable Scope scope() {
        return switch (text.resource()) {
            case "repo" -> repo();
            case "rpc" -> rpc();
            case "blob" -> new Scope.Blob(positional("accept", MediaTypes::isPattern));
            case "account" ->
                new Scope.Account(
                        single(positional("attr", Set.of("email", "repo")::contains)),
                        "manage".equals(atMostOne(named("action", Set.of("read", "manage")::contains))));
            case "identity" -> new Scope.Identity(single(positional("attr", Set.of("handle", Scope.ANY)::contains)));
            case "include" -> include();
            default -> null;
        };
    }

    private Scope repo() {
        List<String> collections = positional("collection", ScopeParser::isNsidOrAny);
        Set<Action> actions = named("action", name -> Action.named(name).isPresent()).stream()
                .flatMap(name -> Action.named(name).stream())
                .collect(toSet());
        return new Scope.Repo(collections, actions.isEmpty() ? Action.ALL : actions);
    }

    private Scope rpc() {
        List<String> methods = positional("lxm", ScopeParser::isNsidOrAny);
        String audience = single(named("aud", value -> value.equals(Scope.ANY) || isAudience(value)));
        isValid &= !(audience.equals(Scope.ANY) && methods.contains(Scope.ANY));
        return new Scope.Rpc(methods, audience);
    }

    private @Nullable Scope include() {
        String set = single(positional("nsid", Nsid::isValid));
        String audience = atMostOne(named("aud", ScopeParser::isAudience));
        return isValid ? new Scope.Include(new Nsid(set), audience) : null;
    }

    /** The required parameter, which may be given by position or by name, but not both ways. */
    private List<String> positional(String name, Predicate<String> check) {
        if (text.positional() != null) {
            isValid &= unread.put(name, List.of(text.positional())) == null;
        }
        List<String> values = named(name, check);
        isValid &= !values.isEmpty();
        return values;
    }

    private List<String> named(String name, Predicate<String> check) {
        List<String> values = Objects.requireNonNullElse(unread.remove(name), List.of());
        isValid &= values.stream().allMatch(check);
        return values;
    }

    private String single(List<String> values) {
        isValid &= !values.isEmpty();
        return Objects.requireNonNullElse(atMostOne(values), "");
    }

    private @Nullable String atMostOne(List<String> values) {
        isValid &= values.size() <= 1;
        return values.isEmpty() ? null : values.get(0);
    }

    private static boolean isNsidOrAny(String value) {
        return value.equals(Scope.ANY) || Nsid.isValid(value);
    }

    private static boolean isAudience(String value) {
        Matcher parts = AUDIENCE.matcher(value);
        return parts.matches() && Did.isValid(parts.group(1));
    }
}
