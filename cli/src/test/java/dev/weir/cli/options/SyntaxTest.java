package dev.weir.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.concurrent.StopSignal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands of two words. */
class SyntaxTest {
    private record Named(String name, String summary, List<Option<?>> options) implements Command {
        Named(String name) {
            this(name, "Does " + name + ".", List.of());
        }

        @Override
        public void run(Given given, Terminal terminal, StopSignal stop) {
            throw new AssertionError("Only parsed");
        }
    }

    private final Syntax syntax =
            new Syntax(List.of(new Named("export"), new Named("lexicons add"), new Named("lexicons export")));

    @Test
    void theLongestNameIsTheCommand() {
        assertThat(syntax.call(List.of("Lexicons", "EXPORT", "add")))
                .isEqualTo(new Syntax.Call(new Named("lexicons export"), List.of("add")));
        assertThat(syntax.call(List.of("export", "lexicons")))
                .isEqualTo(new Syntax.Call(new Named("export"), List.of("lexicons")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lexicons ad        | There is no command "lexicons ad". Did you mean add?
            lexicons fetch     | There is no command "lexicons fetch". Choose from: add, export.
            lexicons --app add | A command must follow weir lexicons. Choose from: add, export.
            lexicon add        | There is no command "lexicon". Did you mean lexicons?
            add a.b.c          | There is no command "add". Did you mean lexicons add?
            """)
    void aMistakeGetsAHint(String typed, String message) {
        assertThatThrownBy(() -> syntax.call(List.of(typed.split(" ")))).hasMessageEndingWith(message);
    }

    @Test
    void aGroupListsItsOwnCommands() {
        assertThat(syntax.help()).containsPattern("\n  lexicons add +Does lexicons add.");
        assertThat(syntax.helpOfGroup("lexicons"))
                .contains("Usage: weir lexicons COMMAND")
                .containsPattern("\n  add +Does lexicons add.")
                .doesNotContain("Does export.");
    }
}
