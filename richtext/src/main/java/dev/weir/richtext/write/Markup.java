package dev.weir.richtext.write;

import org.jspecify.annotations.Nullable;

/** HTML being written. Names of tags and attributes are the caller's constants, and everything else is escaped. */
final class Markup {
    private final StringBuilder html = new StringBuilder();

    /** Attributes are given as a name and its value. One whose value is null is left out. */
    Markup open(String tag, @Nullable String... attributes) {
        html.append('<').append(tag);
        for (int i = 0; i < attributes.length; i += 2) {
            String value = attributes[i + 1];
            if (value != null) {
                html.append(' ').append(attributes[i]).append("=\"");
                text(value);
                html.append('"');
            }
        }
        html.append('>');
        return this;
    }

    Markup close(String tag) {
        html.append("</").append(tag).append('>');
        return this;
    }

    /** Control characters, which HTML does not allow, are dropped. */
    Markup text(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '&' -> html.append("&amp;");
                case '<' -> html.append("&lt;");
                case '>' -> html.append("&gt;");
                case '"' -> html.append("&quot;");
                default -> {
                    if (c == '\n' || c == '\t' || !Character.isISOControl(c)) {
                        html.append(c);
                    }
                }
            }
        }
        return this;
    }

    Markup trusted(String markup) {
        html.append(markup);
        return this;
    }

    @Override
    public String toString() {
        return html.toString();
    }
}
