package dev.weir.pages.explorer;

import dev.weir.lexicons.plan.Extras;
import dev.weir.lexicons.queries.ParameterType;
import dev.weir.lexicons.queries.Period;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.apps.AppQuery;
import java.util.ArrayList;
import java.util.List;

/**
 * A field of a query's form.
 *
 * @param choices all that it may be, if there are few
 */
public record Input(String name, String hint, boolean isRequired, List<String> choices) {
    static final String URIS = "uris";

    static List<Input> of(AppQuery called) {
        Query query = called.query();
        List<Input> inputs = new ArrayList<>();
        query.parameters()
                .forEach(
                        (name, type) -> inputs.add(new Input(name, hintOf(type), !type.isOptional(), choicesOf(type))));
        if (query instanceof Query.Batch) {
            inputs.add(new Input(URIS, "Up to 100 AT-URIs or accounts, with spaces between them", true, List.of()));
        }
        if (query instanceof Query.Page || query instanceof Query.Group) {
            inputs.add(new Input("limit", "From 1 to 100. Default: 50", false, List.of()));
        }
        if (query instanceof Query.Page) {
            inputs.add(new Input("cursor", "From the page before", false, List.of()));
        }
        if (called.app().plan().extras().hasSensitive()) {
            inputs.add(new Input(Extras.OPT_IN, "Also records with a sensitive label", false, List.of("", "true")));
        }
        return inputs;
    }

    private static List<String> choicesOf(ParameterType type) {
        return switch (type) {
            case PERIOD -> Period.labels();
            case BOOLEAN -> List.of("true", "false");
            default -> List.of();
        };
    }

    private static String hintOf(ParameterType type) {
        return switch (type) {
            case TEXT -> "Text";
            case ACCOUNT -> "A handle or a DID";
            case AT_URI -> "An address that starts with at://";
            case INTEGER -> "A whole number";
            case BOOLEAN -> "True or false";
            case DATETIME -> "A time, as 2026-01-31T12:00:00Z";
            case DATE -> "A day, as 2026-01-31";
            case PERIOD -> "How far to look back";
            case SEARCH -> "Words to search for";
            case URL -> "A web address";
            case HASH -> "The hash of a message";
            case BOUNDARY -> "A boundary of private records. Default: any";
        };
    }
}
