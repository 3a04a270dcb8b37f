package dev.weir.richtext;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtUri;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.read.RichText;
import dev.weir.richtext.write.ProseHtml;
import dev.weir.richtext.write.Surroundings;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Short ways to write content, and to look at what becomes of it. Both use single quotes for double ones. */
final class Texts {
    static final String CID = "bafkreibme22gw2h7y2h7tg2fhqotaqjucnbc24deqo72b6mkl2egezxhvy";
    static final String BLOB = "{'$type':'blob','ref':{'$link':'" + CID + "'},'mimeType':'image/png','size':1}";
    static final String POST = "at://did:plc:ana/app.bsky.feed.post/1";

    /** Has a card for every account, and for one record. */
    static final Surroundings PAGE = new Surroundings() {
        @Override
        public Optional<String> blob(BlobRef blob) {
            return Optional.of("/blob");
        }

        @Override
        public Optional<String> image(URI url) {
            return Optional.of(url.toString()).filter(text -> text.startsWith("https://cdn.example/"));
        }

        @Override
        public Optional<String> tag(String name) {
            return Optional.of("/tag").filter(address -> name.equals("known"));
        }

        @Override
        public Optional<String> card(AtUri uri) {
            return Optional.of("CARD")
                    .filter(card -> uri.rkey() == null || uri.toString().equals(POST));
        }
    };

    private Texts() {}

    /** In it, {@code L.} stands for Leaflet's blocks, {@code F#} for its facets, {@code B#} for blocks, {@code S#} for spans. */
    static Value json(String text) {
        String whole = text.replaceAll("\\{(L\\.|F#|B#|S#)(\\w+)", "{'\\$type':'$1$2'")
                .replace("'L.", "'pub.leaflet.blocks.")
                .replace("'F#", "'pub.leaflet.richtext.facet#")
                .replace("'B#", "'com.example.block#")
                .replace("'S#", "'com.example.span#")
                .replace("BLOB", BLOB)
                .replace("POST", POST);
        return DataJson.parseMap(("{'value':" + whole + "}").replace('\'', '"')).require("value", Value.class);
    }

    /** One linear page. */
    static String pages(String... blocks) {
        return Stream.of(blocks)
                .map(block -> "{'block':" + block + "}")
                .collect(Collectors.joining(",", "[{'$type':'pub.leaflet.pages.linearDocument','blocks':[", "]}]"));
    }

    static Document leaflet(String pages) {
        return RichText.DEFAULT.read(json("{'$type':'pub.leaflet.content','pages':" + pages + "}"));
    }

    /** Without the wrapper, and without the attributes that every element of a kind has. */
    static String html(Document document) {
        String html = ProseHtml.of(document, PAGE);
        return html.substring("<div class='prose'>".length(), html.length() - "</div>".length())
                .replaceAll(
                        " (rel=\"nofollow ugc noreferrer\"|loading=\"lazy\"|tabindex=\"0\"|aria-label=\"[^\"]*\")", "")
                .replace('"', '\'');
    }

    /** Lines of the form {@code INPUT => EXPECTED}. */
    static List<Arguments> cases(String lines) {
        return lines.lines()
                .map(line -> Arguments.of((Object[]) line.replace('¶', '\n').split(" => ?", -1)))
                .toList();
    }
}
