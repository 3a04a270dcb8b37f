package dev.weir.cli.completion;

import dev.weir.cli.options.Command;
import dev.weir.cli.options.Option;
import dev.weir.lexicons.app.Bundled;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What may follow {@code weir}, a group or a command.
 *
 * @param path the words so far, from {@code weir} on
 * @param words the commands that may follow, or the fixed words that a command takes
 * @param takesFiles whether files may follow too
 */
record Place(String path, List<Word> words, boolean takesFiles, List<Flag> flags) {
    private static final Flag HELP = new Flag(new Word("--help", "Show the help"), Optional.empty());
    private static final Flag VERSION = new Flag(new Word("--version", "Show the version"), Optional.empty());

    /** Something to offer, and what it means. */
    record Word(String text, String meaning) {}

    /** An option, and its value if it takes one. */
    record Flag(Word name, Optional<Values> value) {}

    /** What a label of the help, such as {@code all|seen|off} or {@code DIR}, stands for. */
    record Values(List<String> choices, boolean takesFiles) {
        static Values of(String label) {
            List<String> parts = List.of(label.split("[|\\[\\] .]+", -1));
            boolean isApp = parts.contains("NAME") && parts.contains("DIR");
            return new Values(
                    isApp
                            ? List.copyOf(Bundled.apps().keySet())
                            : parts.stream()
                                    .filter(part -> part.matches("[a-z]+"))
                                    .toList(),
                    parts.contains("DIR") || parts.contains("FILE") || parts.contains("SRC"));
        }
    }

    static List<Place> allOf(List<Command> commands) {
        Map<String, Map<String, Word>> groups = new LinkedHashMap<>();
        List<Place> places = new ArrayList<>();
        for (Command command : commands) {
            String path = "weir";
            for (String word : command.name().split(" ", -1)) {
                boolean isLast = (path + " " + word).equals("weir " + command.name());
                groups.computeIfAbsent(path, group -> new LinkedHashMap<>())
                        .putIfAbsent(word, new Word(word, isLast ? gist(command.summary()) : "A group of commands"));
                path += " " + word;
            }
            places.add(of(command));
        }
        groups.forEach((path, members) -> places.add(new Place(
                path,
                List.copyOf(members.values()),
                false,
                path.equals("weir") ? List.of(HELP, VERSION) : List.of(HELP))));
        return places;
    }

    private static Place of(Command command) {
        Values operands = Values.of(command.operands());
        Stream<Flag> flags = command.options().stream()
                .map(option -> new Flag(
                        new Word(option.name(), gist(option.description())),
                        option.kind() == Option.Kind.FLAG ? Optional.empty() : Optional.of(Values.of(option.label()))));
        return new Place(
                "weir " + command.name(),
                operands.choices().stream().map(choice -> new Word(choice, "")).toList(),
                operands.takesFiles(),
                Stream.concat(flags, Stream.of(HELP)).toList());
    }

    private static String gist(String description) {
        return description.replaceFirst("(?s)\\.( .*)?$", "");
    }
}
