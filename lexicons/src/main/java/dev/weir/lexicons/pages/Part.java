package dev.weir.lexicons.pages;

import java.util.Locale;

/** What a field of a record can be on its page. */
public enum Part {
    TITLE,
    SUBTITLE,
    BODY,
    /** The body, written in Markdown. */
    MARKDOWN,
    SUMMARY,
    AVATAR,
    BANNER,
    IMAGE,
    AUDIO,
    DURATION,
    URL,
    SUBJECT,
    PARENT,
    EMBED,
    TIME,
    STARTS,
    ENDS,
    PLACE,
    TAGS,
    ITEMS,
    DETAILS;

    /** As {@code app.yaml} writes it. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
