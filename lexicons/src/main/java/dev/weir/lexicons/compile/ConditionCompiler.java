package dev.weir.lexicons.compile;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.plan.Condition;
import dev.weir.lexicons.plan.Key;
import dev.weir.lexicons.plan.KeyType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Compiles one {@code where}. Its place in the app decides which variables it may use. */
final class ConditionCompiler {
    private static final String THIS = "$this";
    private static final Set<String> RESERVED_PARAMETERS = Set.of("limit", "cursor", "viewer");

    private final @Nullable ViewDraft owner;
    private final @Nullable Map<String, KeyType> parameters;

    private ConditionCompiler(@Nullable ViewDraft owner, @Nullable Map<String, KeyType> parameters) {
        this.owner = owner;
        this.parameters = parameters;
    }

    /** For a view's own conditions, which see only the record. */
    static ConditionCompiler inView() {
        return new ConditionCompiler(null, null);
    }

    /** For the conditions of a field of {@code owner}, which may use {@code $this}. */
    static ConditionCompiler inField(ViewDraft owner) {
        return new ConditionCompiler(owner, null);
    }

    /** For a query's conditions. The parameters that they use are added to the map. */
    static ConditionCompiler inQuery(Map<String, KeyType> parameters) {
        return new ConditionCompiler(null, parameters);
    }

    List<Condition> compile(ViewDraft view, YamlMap definition) {
        List<Condition> conditions = new ArrayList<>();
        boolean inSql = owner != null || parameters != null;
        for (YamlMap.Entry entry : definition.entriesOf("where")) {
            Key key = inSql ? view.singleKey(entry.key(), entry.name()) : view.key(entry.key(), entry.name());
            if (!entry.value().isMap()) {
                conditions.add(new Condition(key, Condition.Operator.EQUALS, operand(key, entry.value())));
                continue;
            }
            YamlMap tests = entry.value().map().only("not", "lt", "gt", "exists");
            if (tests.entries().isEmpty()) {
                throw entry.value().error("this condition tests nothing");
            }
            tests.entries().forEach(test -> conditions.add(test(key, test)));
        }
        return List.copyOf(conditions);
    }

    private Condition test(Key key, YamlMap.Entry test) {
        return switch (test.name()) {
            case "not" -> new Condition(key, Condition.Operator.NOT, operand(key, test.value()));
            case "lt" -> new Condition(key, Condition.Operator.LESS, operand(key, test.value()));
            case "gt" -> new Condition(key, Condition.Operator.GREATER, operand(key, test.value()));
            default -> {
                if (key instanceof Key.Link) {
                    throw test.key().error("exists cannot test a link");
                }
                yield new Condition(
                        key,
                        Condition.Operator.EXISTS,
                        new Condition.Literal(new Value.Bool(test.value().bool())));
            }
        };
    }

    private Condition.Operand operand(Key key, Yaml value) {
        if (key.type() == KeyType.PRESENCE) {
            throw value.error("an object, an array, a blob or bytes cannot be compared. Name a property of it, add []"
                    + " after an array, or test it with exists.");
        }
        String text = value.name();
        if (text.equals(THIS) || text.startsWith(THIS + ".")) {
            return ownerKey(key, value);
        }
        return text.matches("\\$[A-Za-z].*")
                ? parameter(key, value)
                : new Condition.Literal(literal(key.type(), value));
    }

    private static Value literal(KeyType type, Yaml value) {
        Value written = switch (type) {
            case INTEGER -> new Value.Int(value.integer());
            case BOOLEAN -> new Value.Bool(value.bool());
            default -> new Value.Text(value.string().replaceFirst("^\\$\\$", "\\$"));
        };
        Value key = type.normalize(written);
        if (key == null) {
            throw value.error("expected a datetime such as 2026-01-31T00:00:00Z, found " + Quoting.quote(value.name()));
        }
        if (type == KeyType.DID && !Did.isValid(value.name())) {
            throw value.error("expected a DID, found " + Quoting.quote(value.name()));
        }
        return key;
    }

    private Condition.Operand ownerKey(Key key, Yaml value) {
        if (owner == null) {
            throw value.error("$this can only be used in a field of a view");
        }
        Key other = value.name().equals(THIS)
                ? owner.identity()
                : owner.singleKey(value, value.name().substring(THIS.length() + 1));
        boolean eitherIsText = key.type() == KeyType.TEXT || other.type() == KeyType.TEXT;
        if (key.type() != other.type()
                && !(eitherIsText && key.type().sqlType() == other.type().sqlType())) {
            throw value.error(value.name() + " is of type " + describe(other.type())
                    + ", and can never equal a value of type " + describe(key.type()));
        }
        if (owner.table != null) {
            owner.table.store(other);
        }
        return new Condition.Owner(other);
    }

    private Condition.Operand parameter(Key key, Yaml value) {
        String name = value.name().substring(1);
        if (parameters == null) {
            throw value.error("only a query can have a parameter such as " + Quoting.quote(value.name())
                    + ". For text that starts with $, write $$.");
        }
        if (!name.matches("[A-Za-z][A-Za-z0-9_]*") || RESERVED_PARAMETERS.contains(name)) {
            throw value.error(Quoting.quote(value.name()) + " cannot name a parameter");
        }
        KeyType type = name.equals("actor") && key.type() == KeyType.TEXT ? KeyType.DID : key.type();
        KeyType earlier = parameters.put(name, type);
        if (earlier != null && earlier != type) {
            throw value.error(value.name() + " is used as both " + describe(earlier) + " and " + describe(type));
        }
        return new Condition.Parameter(name);
    }

    private static String describe(KeyType type) {
        return type.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
