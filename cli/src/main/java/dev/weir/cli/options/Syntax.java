package dev.weir.cli.options;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.Suggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The commands and their options, as picocli parses and describes them. Values stay text until they are asked for. */
public final class Syntax {
    /** The launcher reads this one. */
    private static final String JAVA_OPTIONS = Option.VARIABLE_PREFIX + "JAVA_OPTS";

    private static final int HELP_WIDTH = 100;
    private static final Set<String> FIRST_STEPS = Set.of("demo", "run", "doctor", "status", "init");

    private final List<Command> commands;

    public Syntax(List<Command> commands) {
        this.commands = commands;
    }

    /** A command, and the words that follow its name. */
    public record Call(Command command, List<String> arguments) {}

    /** Finds the command that the first two words name, or else the first. Throws a {@link SettingsException}. */
    public Call call(List<String> words) {
        for (int length = Math.min(2, words.size()); length > 0; length--) {
            String name = String.join(" ", words.subList(0, length));
            for (Command command : commands) {
                if (command.name().equalsIgnoreCase(name)) {
                    return new Call(command, words.subList(length, words.size()));
                }
            }
        }
        throw new SettingsException(List.of(unknownCommand(words)));
    }

    /** Whether this word is no command, but starts the names of some. */
    public boolean isGroup(String word) {
        return !membersOf(word).isEmpty()
                && commands.stream().noneMatch(command -> command.name().equalsIgnoreCase(word));
    }

    private List<Command> membersOf(String group) {
        return commands.stream()
                .filter(command ->
                        command.name().contains(" ") && firstWord(command).equalsIgnoreCase(group))
                .toList();
    }

    private static String firstWord(Command command) {
        return command.name().replaceFirst(" .*", "");
    }

    private static String lastWord(Command command) {
        return command.name().replaceFirst(".* ", "");
    }

    private String unknownCommand(List<String> words) {
        String first = words.get(0);
        if (isGroup(first)) {
            List<String> members =
                    membersOf(first).stream().map(Syntax::lastWord).toList();
            return words.size() == 1 || words.get(1).startsWith("-")
                    ? "A command must follow weir " + first + "." + Suggestions.hint("", members)
                    : "There is no command " + Quoting.quote(first + " " + words.get(1)) + "."
                            + Suggestions.hint(words.get(1), members);
        }
        String hint = commands.stream()
                .filter(command -> lastWord(command).equalsIgnoreCase(first))
                .map(command -> " Did you mean " + command.name() + "?")
                .findFirst()
                .orElseGet(() -> Suggestions.hint(
                        first,
                        commands.stream().map(Syntax::firstWord).distinct().toList()));
        return "There is no command " + Quoting.quote(first) + "." + hint;
    }

    public Given parse(Command command, List<String> words, Map<String, String> environment) {
        CommandSpec spec = specOf(command, true);
        spec.parser()
                .collectErrors(true)
                .unmatchedArgumentsAllowed(true)
                .expandAtFiles(false)
                .posixClusteredShortOptionsAllowed(false)
                .overwrittenOptionsAllowed(true);
        ParseResult result = new CommandLine(spec).parseArgs(words.toArray(String[]::new));
        Map<String, List<String>> arguments = new HashMap<>();
        result.matchedOptions()
                .forEach(option -> arguments.put(
                        option.longestName(),
                        option.typeInfo().isBoolean()
                                ? List.of(option.getValue().toString())
                                : option.originalStringValues()));

        List<String> problems = new ArrayList<>();
        result.errors().forEach(error -> problems.add(error.getMessage()));
        List<String> operands = new ArrayList<>();
        boolean mayBeValue = false;
        for (String word : result.unmatched()) {
            if (word.startsWith("-")) {
                problems.add(unknownOption(command, word.replaceFirst("(?s)=.*", ""))); // its value may be a password
            } else if (!mayBeValue && !command.operands().isEmpty()) {
                operands.add(word);
            } else if (!mayBeValue) {
                problems.add(
                        followsSecret(words, word)
                                ? "A word belongs to no option. It is not shown, since it may be part of a password. Quote a value that has spaces"
                                : Quoting.quote(word) + " belongs to no option" + appHint(command));
            }
            mayBeValue = word.startsWith("-") && !word.contains("=");
        }
        problems.addAll(unknownVariables(environment));
        return new Given(command, operands, arguments, environment, problems);
    }

    /** Some commands take an app as their operand, so people try that with the others. */
    private static String appHint(Command command) {
        return command.options().stream().anyMatch(option -> option.name().equals("--app"))
                ? ". If it is an app, write --app before it"
                : "";
    }

    /** Whether the word may be the rest of a password that has a space and was not quoted. */
    private static boolean followsSecret(List<String> words, String word) {
        String option = "";
        for (String typed : words) {
            if (typed.equals(word) && option.matches("(?s)--(postgres(-replica)?|[a-z-]*password)(=.*)?")) {
                return true;
            }
            option = typed.startsWith("--") ? typed : option;
        }
        return false;
    }

    private String unknownOption(Command command, String name) {
        List<Command> owners = commands.stream()
                .filter(other -> other.options().stream()
                        .anyMatch(option -> option.name().equals(name)))
                .toList();
        String hint = owners.size() == 1
                ? " It is one of weir " + owners.get(0).name() + "."
                : Suggestions.hint(
                        name, command.options().stream().map(Option::name).toList());
        return Quoting.oneLine(name, HELP_WIDTH) + " is not an option of weir " + command.name() + "." + hint;
    }

    /** A variable of another command is no mistake: one environment serves them all. */
    private List<String> unknownVariables(Map<String, String> environment) {
        if (environment.keySet().stream().noneMatch(name -> name.startsWith(Option.VARIABLE_PREFIX))) {
            return List.of(); // without loading every command's classes, which takes longer than a short command does
        }
        Set<String> known = new HashSet<>(Set.of(JAVA_OPTIONS));
        commands.forEach(command -> command.options().forEach(option -> known.add(option.variable())));
        return environment.keySet().stream()
                .filter(name -> name.startsWith(Option.VARIABLE_PREFIX) && !known.contains(name))
                .sorted()
                .map(name -> Quoting.oneLine(name, HELP_WIDTH) + " is not a setting." + Suggestions.hint(name, known))
                .toList();
    }

    public String help() {
        return listOf(commands, "weir", "The verifying backend for apps on the AT Protocol.", "")
                + firstExamples(commands.stream()
                        .filter(command -> FIRST_STEPS.contains(command.name()))
                        .toList());
    }

    /** The commands whose names start with this word. */
    public String helpOfGroup(String word) {
        return listOf(membersOf(word), "weir " + word.toLowerCase(Locale.ROOT), "") + firstExamples(membersOf(word));
    }

    private static String firstExamples(List<Command> listed) {
        List<Example> all = Example.all();
        return Example.section(listed.stream()
                .flatMap(command ->
                        all.stream().filter(example -> example.calls(command)).limit(1))
                .toList());
    }

    private static String listOf(List<Command> listed, String prefix, String... description) {
        CommandSpec spec = CommandSpec.create().name(prefix);
        spec.usageMessage()
                .width(HELP_WIDTH)
                .description(description)
                .footer(
                        "",
                        prefix
                                + " COMMAND --help gives a command's options and examples. weir --version gives the version.")
                .synopsisSubcommandLabel("COMMAND [OPTIONS]");
        for (Command command : listed) {
            String name = ("weir " + command.name()).substring(prefix.length() + 1);
            spec.addSubcommand(name, specOf(command, false).name(name));
        }
        return new CommandLine(spec).getUsageMessage(CommandLine.Help.Ansi.OFF);
    }

    public String help(Command command) {
        return new CommandLine(specOf(command, false)).getUsageMessage(CommandLine.Help.Ansi.OFF)
                + Example.section(Example.all().stream()
                        .filter(example -> example.calls(command))
                        .toList());
    }

    /** For parsing, every value is optional, so that a missing one is a problem like any other and parsing goes on. */
    private static CommandSpec specOf(Command command, boolean forParsing) {
        CommandSpec spec = CommandSpec.create().name(command.name());
        spec.usageMessage()
                .width(HELP_WIDTH)
                .longOptionsMaxWidth(HELP_WIDTH / 3)
                .sortOptions(false)
                .customSynopsis("weir " + command.name() + (" " + command.operands()).stripTrailing() + " [OPTIONS]")
                .description(command.summary());
        command.options().stream()
                .findFirst()
                .ifPresent(first -> spec.usageMessage()
                        .description(command.summary(), "")
                        .footer(
                                "",
                                "Each option is also an environment variable: " + first.name() + " is "
                                        + first.variable() + "."));
        for (Option<?> option : command.options()) {
            OptionSpec.Builder builder =
                    OptionSpec.builder(option.name()).paramLabel(option.label()).description(option.description());
            boolean isFlag = option.kind() == Option.Kind.FLAG;
            if (forParsing && !isFlag) {
                builder.type(String[].class).arity("0..1").fallbackValue(" ");
            } else {
                builder.type(isFlag ? boolean.class : String.class);
            }
            spec.addOption(builder.build());
        }
        return spec;
    }
}
