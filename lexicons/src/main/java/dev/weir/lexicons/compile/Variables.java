package dev.weir.lexicons.compile;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.keys.SqlType;
import dev.weir.lexicons.plan.Extras;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.queries.Term;
import dev.weir.lexicons.yaml.Yaml;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the right side of conditions. Their place in the app decides which variables they may use. */
final class Variables {
    private static final String THIS = "$this";
    private static final String VIEWER = "$viewer";
    private static final Set<String> RESERVED = Set.of("limit", "cursor", Extras.OPT_IN, "awaitRev", "awaitRepo");

    private final AppDraft app;
    private final @Nullable ViewDraft owner;
    private final @Nullable Map<String, ParameterType> parameters;
    private boolean needsViewer;
    private boolean searches;

    private Variables(AppDraft app, @Nullable ViewDraft owner, @Nullable Map<String, ParameterType> parameters) {
        this.app = app;
        this.owner = owner;
        this.parameters = parameters;
    }

    /** For conditions that the indexer tests, which see only the record. */
    static Variables none(AppDraft app) {
        return new Variables(app, null, null);
    }

    /** For a field of {@code owner}, which may use {@code $this} and {@code $viewer}. */
    static Variables inField(AppDraft app, ViewDraft owner) {
        return new Variables(app, owner, null);
    }

    /** For a query, which may use {@code $viewer} and parameters. */
    static Variables inQuery(AppDraft app) {
        return new Variables(app, null, new LinkedHashMap<>());
    }

    boolean isQuery() {
        return parameters != null;
    }

    @Nullable
    ViewDraft owner() {
        return owner;
    }

    boolean needsViewer() {
        return needsViewer;
    }

    Query.Inputs inputs() {
        return new Query.Inputs(Collections.unmodifiableMap(requireNonNull(parameters)), needsViewer, searches);
    }

    /** Notes what a name brings with it. */
    Meaning use(Meaning meaning) {
        needsViewer |= meaning.needsViewer();
        return meaning;
    }

    void warn(Yaml where, String message) {
        app.warn(where, message);
    }

    void noteSearch() {
        searches = true;
    }

    /** What a value of {@code type} is compared with. */
    Operand operand(KeyType type, Yaml value) {
        return operand(type, value, typeOf(type, value.name()));
    }

    private Operand operand(KeyType type, Yaml value, ParameterType ifParameter) {
        if (type == KeyType.PRESENCE) {
            throw value.error("an object, an array, a blob or bytes cannot be compared. Name a property of it, add []"
                    + " after an array, or test it with exists.");
        }
        String text = value.name();
        if (text.equals(THIS) || text.startsWith(THIS + ".")) {
            return owner(type, value);
        } else if (text.equals(VIEWER)) {
            return viewer(type, value);
        }
        return isVariable(value) ? parameter(ifParameter, value) : new Operand.Literal(literal(type, value));
    }

    /** What an ANProto hash is compared with. */
    Operand hash(Yaml value) {
        return operand(KeyType.TEXT, value, ParameterType.HASH);
    }

    /** The text of a search, or the name of a period. */
    Operand text(ParameterType type, Yaml value) {
        if (value.name().equals(VIEWER) || value.name().matches("\\$this(\\..*)?")) {
            throw value.error(value.name() + " cannot stand here. Use a value, or in a query a parameter.");
        }
        return isVariable(value) ? parameter(type, value) : new Operand.Literal(new Value.Text(unescape(value)));
    }

    private static boolean isVariable(Yaml value) {
        return value.name().matches("\\$[A-Za-z].*");
    }

    private static String unescape(Yaml value) {
        return value.string().replaceFirst("^\\$\\$", "\\$");
    }

    private static ParameterType typeOf(KeyType type, String variable) {
        return switch (type) {
            case DID -> ParameterType.ACCOUNT;
            case AT_URI -> ParameterType.AT_URI;
            case INTEGER -> ParameterType.INTEGER;
            case BOOLEAN -> ParameterType.BOOLEAN;
            case TIME -> ParameterType.DATETIME;
            case DAY -> ParameterType.DATE;
            case URL -> ParameterType.URL;
            default -> variable.equals("$actor") ? ParameterType.ACCOUNT : ParameterType.TEXT;
        };
    }

    private Value literal(KeyType type, Yaml value) {
        Value written = switch (type) {
            case INTEGER -> new Value.Int(value.integer());
            case BOOLEAN -> new Value.Bool(value.bool());
            default -> new Value.Text(app.environment.rename(unescape(value)));
        };
        String expected = switch (type) {
            case TIME -> type.normalize(written) == null ? "a datetime such as 2026-01-31T00:00:00Z" : null;
            case URL -> type.normalize(written) == null ? "an http or https address" : null;
            case DAY -> Datetimes.isValid(value.name() + "T00:00:00Z") ? null : "a day such as 2026-01-31";
            case DID -> Did.isValid(value.name()) ? null : "a DID";
            case AT_URI ->
                AtUri.tryParse(value.name())
                                .filter(uri -> uri.authority() instanceof Did)
                                .isPresent()
                        ? null
                        : "an AT-URI with a DID";
            default -> null;
        };
        if (expected != null) {
            String variable = "$" + value.name();
            throw value.error("expected " + expected + ", found " + Quoting.quote(value.name())
                    + (List.of(THIS, VIEWER).contains(variable) ? ". Did you mean " + variable + "?" : ""));
        }
        return written;
    }

    private Operand viewer(KeyType type, Yaml value) {
        if (owner == null && parameters == null) {
            throw value.error("$viewer can only be used in a field or a query");
        }
        requireComparable(type, KeyType.DID, value);
        needsViewer = true;
        return new Operand.Viewer();
    }

    private Operand owner(KeyType type, Yaml value) {
        if (owner == null) {
            throw value.error("$this can only be used in a field of a view");
        }
        Term term = value.name().equals(THIS)
                ? new Term.Stored(owner.identity())
                : use(owner.resolve(value, value.name().substring(THIS.length() + 1)))
                        .asTerm(value);
        if (type == KeyType.CASELESS || type == KeyType.URL) {
            term = convert(term, type);
        }
        requireComparable(type, term.type(), value);
        return new Operand.Owner(term);
    }

    /** A text as a caseless one, or as a web address. Any other term stays as it is. */
    static Term convert(Term term, KeyType type) {
        if (term instanceof Term.Through through) {
            return new Term.Through(through.link(), convert(through.term(), type));
        }
        if (term instanceof Term.Stored stored && stored.type().sqlType() == SqlType.TEXT && stored.type() != type) {
            Key key = stored.key();
            return new Term.Stored(new Key.Converted(SqlNames.withHash("_" + type, key), type, key));
        }
        return term;
    }

    private static void requireComparable(KeyType type, KeyType other, Yaml value) {
        boolean eitherIsText = type.isText() || other.isText();
        if (type != other && !(eitherIsText && type.sqlType() == other.sqlType())) {
            throw value.error(value.name() + " is of type " + describe(other) + ", and can never equal a value of type "
                    + describe(type));
        }
    }

    private Operand parameter(ParameterType type, Yaml value) {
        String name = value.name().substring(1);
        if (parameters == null) {
            throw value.error("only a query can have a parameter such as " + Quoting.quote(value.name())
                    + ". For text that starts with $, write $$."
                    + (owner == null ? "" : Suggestions.hint(value.name(), List.of(THIS, VIEWER))));
        }
        if (!name.matches("[A-Za-z][A-Za-z0-9_]*") || RESERVED.contains(name)) {
            throw value.error(Quoting.quote(value.name()) + " cannot name a parameter: "
                    + (RESERVED.contains(name)
                            ? "the API has its own of that name. Choose another."
                            : "use letters, digits and _, with a letter first"));
        } else if (value.name().equalsIgnoreCase(VIEWER)) { // as a parameter, it would let anybody be any viewer
            throw value.error("write $viewer in lower case");
        }
        ParameterType earlier = parameters.getOrDefault(name, type);
        if (earlier != type && earlier != ParameterType.TEXT && type != ParameterType.TEXT) {
            throw value.error(value.name() + " is used as both " + describe(earlier) + " and " + describe(type));
        }
        ParameterType narrower = type == ParameterType.TEXT ? earlier : type;
        if (earlier != type && (narrower == ParameterType.INTEGER || narrower == ParameterType.BOOLEAN)) {
            throw value.error(value.name() + " is used as both text and " + describe(narrower));
        }
        parameters.put(name, narrower);
        return new Operand.Parameter(name);
    }

    private static String describe(Enum<?> type) {
        return type.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
