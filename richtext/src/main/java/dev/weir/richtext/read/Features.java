package dev.weir.richtext.read;

import dev.weir.atproto.data.MapValue;
import dev.weir.richtext.model.Style;
import dev.weir.richtext.model.Target;
import java.util.Map;
import java.util.Optional;

/** What the features of facets and of spans mean. The formats give them the same names. */
final class Features {
    private static final Map<String, Style> STYLES = Map.of(
            "bold", Style.BOLD,
            "italic", Style.ITALIC,
            "underline", Style.UNDERLINE,
            "strike", Style.STRIKE,
            "strikethrough", Style.STRIKE,
            "code", Style.CODE,
            "highlight", Style.HIGHLIGHT);

    private Features() {}

    static Optional<Style> style(String kind) {
        return Optional.ofNullable(STYLES.get(kind));
    }

    static Optional<Target> link(String kind, MapValue feature) {
        return switch (kind) {
            case "link" -> Target.parse(Fields.text(feature, "uri"));
            case "mention", "didMention" -> Fields.account(feature);
            case "atMention" ->
                Target.parse(Fields.text(feature, "atURI")).or(() -> Target.parse(Fields.text(feature, "href")));
            case "tag" ->
                feature.findText("tag")
                        .filter(tag -> !tag.isBlank() && tag.length() <= Target.MAX_LENGTH)
                        .map(Target.Tag::new);
            default -> Optional.empty();
        };
    }
}
