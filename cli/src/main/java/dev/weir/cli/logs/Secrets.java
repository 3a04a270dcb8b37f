package dev.weir.cli.logs;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Takes passwords and tokens out of text, by their form. Weir's own types never show them. This is for the messages of
 * libraries, and for errors that quote a value which was given to the wrong option.
 */
public final class Secrets {
    private static final String USER = "(?<!\\bat)://[^\\s/:@\\[\"]*:(?!PASSWORD@|PORT\\b|\\d{1,5}[/\"])";

    /** In each, the first group stays and the rest goes. */
    private static final List<Pattern> FORMS = Stream.of(
                    "(\"[a-z:]{1,30}" + USER + ")[^\"\\n]*(?=@)",
                    "(\"[a-z:]{1,30}" + USER + ")[^\"\\n@]*(?=\\.\\.\\.\")",
                    "(" + USER + ")\\S*(?=@)",
                    "(?i)((?:password|secret|token|[?&]code)=)(?:\"[^\"\\n]*\"|'[^'\\n]*'|[^\\s&\"]+)",
                    "(\\b(?:Basic|Bearer|DPoP) )(?![a-z]+\\b)[\\w.~+/=-]{8,}",
                    "()\\beyJ[\\w-]+\\.[\\w-]+\\.[\\w-]*")
            .map(Pattern::compile)
            .toList();

    private Secrets() {}

    public static String hide(String text) {
        String hidden = text;
        for (Pattern form : FORMS) {
            hidden = form.matcher(hidden).replaceAll("$1***");
        }
        return hidden;
    }
}
