package dev.weir.lexicons.pages;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The shapes that a record's page can have. Each has a template of its name in the pages module, under {@code layouts}. */
public enum PageLayout {
    CARD,
    POST,
    IMAGE,
    LINK,
    LINKS,
    LIST,
    PROFILE,
    TRACK,
    EVENT,
    RAW;

    public static Optional<PageLayout> find(String key) {
        return Stream.of(values()).filter(layout -> layout.key().equals(key)).findFirst();
    }

    public static List<String> keys() {
        return Stream.of(values()).map(PageLayout::key).toList();
    }

    /** As {@code app.yaml} and {@code ?layout=} write it. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
