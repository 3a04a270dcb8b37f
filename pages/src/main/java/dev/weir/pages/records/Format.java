package dev.weir.pages.records;

import dev.weir.atproto.syntax.Quoting;
import dev.weir.pages.lookup.MediaLinks;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import java.util.Locale;

/** The forms in which an address is answered. */
enum Format {
    PAGE,
    /** A fragment of HTML. */
    CARD,
    JSON;

    private static final String PARAMETER = "format";

    static Format of(Request request) {
        return request.find(PARAMETER, Format::parse).orElse(acceptsOnlyJson(request) ? JSON : PAGE);
    }

    private static Format parse(String typed) {
        return switch (typed.strip().toLowerCase(Locale.ROOT)) {
            case "page" -> PAGE;
            case "card", "fragment" -> CARD;
            case "json" -> JSON;
            default -> throw new IllegalArgumentException(Quoting.quote(typed) + " is not one of page, card, json");
        };
    }

    private static boolean acceptsOnlyJson(Request request) {
        String accept = request.headers().getOrDefault("accept", "");
        return accept.contains("application/json") && !accept.contains("text/html");
    }

    /** Whether an error is to be a page. It never throws. */
    static boolean isForPeople(Request request) {
        try {
            return of(request) == PAGE && request.all(MediaLinks.BLOB).isEmpty();
        } catch (HttpError e) {
            return !acceptsOnlyJson(request);
        }
    }

    String of(String page) {
        return page + '?' + PARAMETER + '=' + name().toLowerCase(Locale.ROOT);
    }
}
