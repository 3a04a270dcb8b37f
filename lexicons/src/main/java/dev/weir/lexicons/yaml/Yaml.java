package dev.weir.lexicons.yaml;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.keys.KeyType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * A piece of {@code app.yaml} that knows its line. The reader says which type it wants, so that no value is guessed to
 * be a boolean or a number. Asking for the wrong type throws an {@link AppException}.
 */
public final class Yaml {
    private static final Pattern NULL = Pattern.compile("|~|null", Pattern.CASE_INSENSITIVE);
    private static final Pattern LOOKS_BOOLEAN = Pattern.compile("true|false|yes|no|on|off", Pattern.CASE_INSENSITIVE);

    /** As pasted from a web page: anywhere in a line before its first quote or comment. */
    private static final Pattern ODD_SPACE = Pattern.compile("(?m)^[^\"'#\\n]*?[\\x{a0}\\x{2007}\\x{200b}\\x{202f}]");

    private final Node node;

    private Yaml(Node node) {
        this.node = node;
    }

    public static Yaml parse(String text) {
        Matcher odd = ODD_SPACE.matcher(text);
        if (odd.find()) {
            throw new AppException(new Problem(
                    AppFiles.APP_FILE,
                    (int) text.substring(0, odd.end()).lines().count(),
                    "this line has U+%04X, which looks like a space and is none to YAML. Type a plain space."
                            .formatted((int) text.charAt(odd.end() - 1))));
        }
        try {
            return new Yaml(new Compose(LoadSettings.builder().build())
                    .composeString(text)
                    .orElseThrow(() -> new AppException(
                            new Problem(AppFiles.APP_FILE, 0, "it is empty. An app needs at least tables."))));
        } catch (MarkedYamlEngineException e) {
            int line = lineOf(e.getProblemMark());
            String row = text.lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
            throw new AppException(new Problem(AppFiles.APP_FILE, line, explain(e, row)));
        } catch (YamlEngineException e) {
            throw new AppException(new Problem(AppFiles.APP_FILE, 0, "not YAML: " + e.getMessage()));
        } catch (StackOverflowError e) {
            throw new AppException(new Problem(AppFiles.APP_FILE, 0, "it is nested too deeply"));
        }
    }

    private static String explain(MarkedYamlEngineException failure, String row) {
        if (row.contains("\t")) {
            return "this line has a tab, and YAML takes only spaces";
        }
        boolean isArrayPath = row.contains("[]") && failure.getProblem().endsWith("but got [");
        return "not YAML: " + failure.getProblem()
                + (isArrayPath ? ". Inside braces or brackets, put a path with [] in quotes, as in \"tags[]\"." : "");
    }

    private static int lineOf(Optional<Mark> mark) {
        return mark.map(position -> position.getLine() + 1).orElse(0);
    }

    public AppException error(String message) {
        return new AppException(new Problem(AppFiles.APP_FILE, lineOf(node.getStartMark()), message));
    }

    public boolean isMap() {
        return node instanceof MappingNode;
    }

    public boolean isScalar() {
        return node instanceof ScalarNode;
    }

    /** The type that it has where no lexicon says which is wanted. */
    public KeyType ownType() {
        if (isScalar() && !isQuoted() && name().matches("(?i)true|false")) {
            return KeyType.BOOLEAN;
        }
        return isScalar() && !isQuoted() && name().matches("-?\\d+") ? KeyType.INTEGER : KeyType.UNTYPED;
    }

    public boolean isQuoted() {
        return node instanceof ScalarNode scalar && !scalar.isPlain();
    }

    public boolean isNull() {
        return node instanceof ScalarNode scalar
                && scalar.isPlain()
                && NULL.matcher(scalar.getValue()).matches();
    }

    /** A name, a path or anything else that can only be text. */
    public String name() {
        if (node instanceof ScalarNode scalar && !isNull()) {
            return scalar.getValue();
        }
        throw error("expected a single value here, found " + (isNull() ? "nothing" : isMap() ? "a map" : "a list"));
    }

    /** Text to compare with. What other YAML tools would read as a boolean must be in quotes. */
    public String string() {
        if (!isQuoted() && LOOKS_BOOLEAN.matcher(name()).matches()) {
            throw error(name() + " reads as a boolean, and a string is needed here. Write \"" + name() + "\".");
        }
        return name();
    }

    public boolean bool() {
        if (!name().equalsIgnoreCase("true") && !name().equalsIgnoreCase("false")) {
            throw error("expected true or false, found " + Quoting.quote(name()));
        }
        return Boolean.parseBoolean(name());
    }

    public long integer() {
        try {
            return Long.parseLong(name());
        } catch (NumberFormatException e) {
            throw error("expected a whole number, found " + Quoting.quote(name()));
        }
    }

    /** The items of a list. A single value counts as a list of one. */
    public List<Yaml> items() {
        return node instanceof SequenceNode list
                ? list.getValue().stream().map(Yaml::new).toList()
                : List.of(this);
    }

    /** The entries of a map. A key with nothing after it counts as an empty one. */
    public YamlMap map() {
        Map<String, YamlMap.Entry> entries = new LinkedHashMap<>();
        if (node instanceof MappingNode map) {
            for (NodeTuple tuple : map.getValue()) {
                Yaml key = new Yaml(tuple.getKeyNode());
                YamlMap.Entry earlier = entries.put(key.name(), new YamlMap.Entry(key, new Yaml(tuple.getValueNode())));
                if (earlier != null) {
                    throw key.error("the key " + Quoting.quote(key.name()) + " is already on line "
                            + lineOf(earlier.key().node.getStartMark()));
                }
            }
        } else if (!isNull()) {
            throw error("expected keys and values here, such as {key: value}");
        }
        return new YamlMap(this, entries);
    }
}
