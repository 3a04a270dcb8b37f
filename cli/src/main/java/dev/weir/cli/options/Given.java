package dev.weir.cli.options;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What a command was given. Reading it never fails: what is wrong is noted, and {@link #check} reports it all at once. */
public final class Given {
    private final Command command;
    private final List<String> operands;
    private final Map<String, List<String>> arguments;
    private final Map<String, String> environment;
    private final List<String> problems;

    Given(
            Command command,
            List<String> operands,
            Map<String, List<String>> arguments,
            Map<String, String> environment,
            List<String> problems) {
        this.command = command;
        this.operands = operands;
        this.arguments = arguments;
        this.environment = environment;
        this.problems = new ArrayList<>(problems);
    }

    /** Empty if the option was not given, or is wrong. */
    public <T> Optional<T> find(Option<T> option) {
        return all(option).stream().reduce((earlier, later) -> later);
    }

    /** The values from the command line, or else those from the environment. */
    public <T> List<T> all(Option<T> option) {
        List<T> values = new ArrayList<>();
        for (String text : texts(option)) {
            try {
                if (text.isBlank()) {
                    throw new IllegalArgumentException("needs a value: " + option.label());
                }
                values.add(option.parser().apply(text.strip()));
            } catch (IllegalArgumentException e) {
                reject(option, String.valueOf(e.getMessage()));
            }
        }
        return values;
    }

    /** The words that follow no option, of which there must be from {@code least} to {@code most}. */
    public <T> List<T> operands(Function<String, T> parser, int least, int most) {
        if (operands.size() < least || operands.size() > most) {
            problems.add("The command is: weir " + command.name() + " " + command.operands());
        }
        List<T> values = new ArrayList<>();
        for (String text : operands) {
            try {
                values.add(parser.apply(text.strip()));
            } catch (IllegalArgumentException e) {
                problems.add(String.valueOf(e.getMessage()));
            }
        }
        return values;
    }

    public boolean hasOperands() {
        return !operands.isEmpty();
    }

    /** Whether it was given, rightly or wrongly. */
    public boolean has(Option<?> option) {
        return !texts(option).isEmpty();
    }

    /** Whether it comes from the environment, where it may have been set for another command. */
    public boolean inherits(Option<?> option) {
        return has(option) && !arguments.containsKey(option.name());
    }

    private List<String> texts(Option<?> option) {
        List<String> typed = arguments.get(option.name());
        if (typed != null) {
            return typed;
        }
        // An empty variable counts as unset, which is how compose files and shell profiles leave one out.
        return variable(option.variable()).stream()
                .flatMap(text ->
                        option.kind() == Option.Kind.REPEATABLE ? Arrays.stream(text.split(",", -1)) : Stream.of(text))
                .filter(text -> !text.isBlank())
                .toList();
    }

    /** Any variable of the environment, unless it is blank. */
    public Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).filter(text -> !text.isBlank());
    }

    /** Notes a problem under the name that the option was given by. */
    public void reject(Option<?> option, String problem) {
        problems.add((inherits(option) ? option.variable() : option.name()) + ": " + problem);
    }

    /** Throws a {@link SettingsException} if any problem has been noted. */
    public void check() {
        if (!problems.isEmpty()) {
            throw new SettingsException(problems.stream().distinct().toList());
        }
    }
}
