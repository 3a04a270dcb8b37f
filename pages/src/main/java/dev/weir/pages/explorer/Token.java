package dev.weir.pages.explorer;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.pages.sites.ApiView;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A piece of indented JSON.
 *
 * @param kind its class in the stylesheet; null for punctuation
 * @param uri what it names, if it is an AT-URI
 */
public record Token(
        String text, @Nullable String kind, @Nullable AtUri uri) {
    /** Past this many, the rest of an answer is left to curl. */
    static final int MAX = 20_000;

    /** A view that its account keeps from this viewer is replaced by a remark. */
    public static List<Token> of(ApiView answer) {
        List<Token> tokens = new ArrayList<>();
        write(answer.json(), answer.isSignedIn(), "\n", tokens);
        if (tokens.size() >= MAX) {
            tokens.add(new Token("\n… the rest is too long for this page", "remark", null));
        }
        return tokens;
    }

    private static void write(JsonNode json, boolean isSignedIn, String line, List<Token> tokens) {
        if (new ApiView(json, isSignedIn).isWithheld()) {
            tokens.add(new Token("… this account is shown only to those who are signed in", "remark", null));
        } else if (json.isTextual()) {
            tokens.add(new Token(
                    json.toString(), "text", AtUri.tryParse(json.asText()).orElse(null)));
        } else if (json.isEmpty()) {
            tokens.add(new Token(json.toString(), json.isContainerNode() ? null : "number", null));
        } else {
            Iterator<String> keys = json.fieldNames();
            String before = json.isObject() ? "{" : "[";
            for (JsonNode value : json) {
                if (tokens.size() >= MAX) {
                    return;
                }
                tokens.add(new Token(before + line + "  ", null, null));
                if (keys.hasNext()) {
                    tokens.add(new Token(TextNode.valueOf(keys.next()) + ": ", "key", null));
                }
                write(value, isSignedIn, line + "  ", tokens);
                before = ",";
            }
            tokens.add(new Token(line + (json.isObject() ? '}' : ']'), null, null));
        }
    }
}
