package dev.weir.queryapi.labels;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.plan.Extras;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a request has chosen about labels. No choice shows what is taken down.
 *
 * @param accepted the labelers that its header names; null if it has none, and so takes all of the operator's
 * @param includesSensitive whether it opts in to the records that the app keeps out of lists
 */
public record LabelChoice(@Nullable Set<Did> accepted, boolean includesSensitive) {
    /** That of a request which says nothing. */
    public static final LabelChoice USUAL = new LabelChoice(null, false);

    private static final String ACCEPT = "atproto-accept-labelers";
    private static final Pattern PARAMETER = Pattern.compile("[a-z*][a-z0-9_.*-]*(=\\S+)?");

    /** Throws a 400 for a header or a parameter that is malformed. */
    public static LabelChoice of(Request request) {
        String header = request.headers().get(ACCEPT);
        return new LabelChoice(
                header == null ? null : parse(header),
                request.find(Extras.OPT_IN, LabelChoice::truth).orElse(false));
    }

    private static boolean truth(String typed) {
        return switch (typed.strip().toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new IllegalArgumentException(Quoting.quote(typed) + " is neither true nor false");
        };
    }

    /** The parameters, such as {@code redact}, change nothing: what a labeler takes down is always left out. */
    private static Set<Did> parse(String header) {
        Set<Did> labelers = new HashSet<>();
        for (String item : header.split(",", -1)) {
            List<String> parts =
                    Stream.of(item.split(";", -1)).map(String::strip).toList();
            if (Did.isValid(parts.get(0)) && parts.stream().skip(1).allMatch(PARAMETER.asMatchPredicate())) {
                labelers.add(new Did(parts.get(0)));
            } else if (!item.isBlank()) {
                throw HttpError.invalidRequest("The header " + ACCEPT + " has " + Quoting.quote(item.strip())
                        + ". It takes DIDs with commas between them, each of which may end in ;redact");
            }
        }
        return labelers;
    }

    /** An empty header asks for no labels at all, not even the authors' own. */
    public boolean wantsAny() {
        return accepted == null || !accepted.isEmpty();
    }

    public boolean accepts(Did labeler) {
        return accepted == null || accepted.contains(labeler);
    }

    /** Tells the client which of the operator's labelers the answer has the labels of. */
    public Response mark(Response answer, List<Did> labelers) {
        Response varying = answer.varyingWith("Atproto-Accept-Labelers");
        return labelers.isEmpty() && accepted == null
                ? varying
                : varying.withHeader(
                        "Atproto-Content-Labelers",
                        labelers.stream()
                                .filter(this::accepts)
                                .map(did -> did + ";redact")
                                .collect(joining(", ")));
    }
}
