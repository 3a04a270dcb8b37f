package dev.weir.pages.explorer;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A query's form, and what it has answered.
 *
 * @param values what stands in the form, by the names of its fields
 * @param call the link to the query itself, with those values
 * @param signIn null unless the query needs a viewer and there is none
 * @param outcome null until the form is complete
 */
public record QueryPage(
        Explorer.App app,
        String name,
        String summary,
        List<Input> inputs,
        Map<String, String> values,
        String call,
        String curl,
        @Nullable String signIn,
        boolean lacksExample,
        @Nullable Outcome outcome) {
    /**
     * An answer.
     *
     * @param next the address of this page for the cursor that it has
     */
    public record Outcome(
            int status,
            long millis,
            List<Token> json,
            @Nullable String next) {}
}
