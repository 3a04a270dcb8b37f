package dev.weir.cli.completion;

import static java.util.stream.Collectors.joining;

import dev.weir.cli.completion.Place.Values;
import dev.weir.cli.completion.Place.Word;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The script of each shell. All work alike: the words that name a command give the place, and the place and the word
 * before the cursor give what is offered. Picocli's own script knows no fish, and gives zsh no descriptions.
 */
final class Scripts {
    private static final String BASH = """
            # Completion of weir for bash.
            _weir() {
              local typed=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} place=weir offers= files= i
              # Bash cuts --option=value into three words.
              if [[ $typed == = ]]; then typed=; elif [[ $before == = ]]; then before=${COMP_WORDS[COMP_CWORD - 2]}; fi
              for ((i = 1; i < COMP_CWORD; i++)); do
                case "$place ${COMP_WORDS[i]}" in %s) place+=" ${COMP_WORDS[i]}" ;; *) break ;; esac
              done
              case "$place/$before/$typed" in
            %s  esac
              COMPREPLY=($(compgen -W "$offers" -- "$typed"))
              # With nothing else to offer, readline completes the names of files.
              if [[ $files ]]; then compopt -o default 2>/dev/null; fi
              return 0
            }
            complete -F _weir weir
            """;

    private static final String ZSH = """
            #compdef weir
            _weir() {
              local before=${words[CURRENT - 1]} place=weir files= i
              local -a offers
              if [[ $PREFIX == --*=* ]]; then before=${PREFIX%%%%=*}; compset -P 1 '*='; fi
              for ((i = 2; i < CURRENT; i++)); do
                case "$place ${words[i]}" in %s) place+=" ${words[i]}" ;; *) break ;; esac
              done
              case "$place/$before/$PREFIX" in
            %s  esac
              local outcome=1
              _describe weir offers && outcome=0
              [[ -n $files ]] && _files && outcome=0
              return outcome
            }
            if [[ ${funcstack[1]} == _weir ]]; then
              _weir "$@"
            else
              (($+functions[compdef])) || { autoload -Uz compinit && compinit; }
              compdef _weir weir
            fi
            """;

    private static final String FISH = """
            # Completion of weir for fish.
            function __weir_at
              set -l place weir
              for word in (commandline -opc)[2..]
                contains -- "$place $word" %s; or break
                set place "$place $word"
              end
              test "$place" = "$argv[1]"
            end
            complete -c weir -e
            complete -c weir -f
            %s""";

    private Scripts() {}

    static String bash(List<Place> places) {
        return BASH.formatted(
                paths(places, Scripts::quoted, "|"),
                branches(places, words -> quoted(words.stream().map(Word::text).collect(joining(" ")))));
    }

    static String zsh(List<Place> places) {
        return ZSH.formatted(
                paths(places, Scripts::quoted, "|"),
                branches(
                        places,
                        words -> words.stream()
                                .map(word ->
                                        quoted(word.text() + (word.meaning().isEmpty() ? "" : ":" + word.meaning())))
                                .collect(joining(" ", "(", ")"))));
    }

    private static String paths(List<Place> places, UnaryOperator<String> quote, String separator) {
        return places.stream().map(Place::path).map(quote).collect(joining(separator));
    }

    /** The branches of a {@code case} on {@code PLACE/WORD BEFORE/TYPED}, of which the first that fits is taken. */
    private static String branches(List<Place> places, Function<List<Word>, String> offers) {
        StringBuilder text = new StringBuilder();
        for (Place place : places) {
            for (Place.Flag flag : place.flags()) {
                flag.value()
                        .ifPresent(value -> text.append(branch(
                                quoted(place.path() + "/" + flag.name().text() + "/") + "*",
                                offers.apply(value.choices().stream()
                                        .map(choice -> new Word(choice, ""))
                                        .toList()),
                                value.takesFiles())));
            }
            String here = quoted(place.path() + "/");
            String flags =
                    offers.apply(place.flags().stream().map(Place.Flag::name).toList());
            if (place.words().isEmpty() && !place.takesFiles()) {
                text.append(branch(here + "*", flags, false));
            } else {
                text.append(branch(here + "*/-*", flags, false));
                text.append(branch(here + "*", offers.apply(place.words()), place.takesFiles()));
            }
        }
        return text.toString();
    }

    private static String branch(String pattern, String offers, boolean takesFiles) {
        return "    " + pattern + ") offers=" + offers + (takesFiles ? " files=yes" : "") + " ;;\n";
    }

    static String fish(List<Place> places) {
        StringBuilder text = new StringBuilder();
        for (Place place : places) {
            String complete = "complete -c weir -n " + forFish("__weir_at \"" + place.path() + "\"");
            for (Word word : place.words()) {
                text.append(complete + " -a " + word.text() + " -d " + forFish(word.meaning()) + "\n");
            }
            if (place.takesFiles()) {
                text.append(complete + " -F\n");
            }
            for (Place.Flag flag : place.flags()) {
                text.append(complete + " -l " + flag.name().text().substring(2) + " -d "
                        + forFish(flag.name().meaning())
                        + flag.value().map(Scripts::fishValue).orElse("") + "\n");
            }
        }
        return FISH.formatted(paths(places, Scripts::forFish, " "), text);
    }

    private static String fishValue(Values value) {
        return (value.takesFiles() ? " -rF" : " -x") + " -a " + forFish(String.join(" ", value.choices()));
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }

    private static String forFish(String text) {
        return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
    }
}
