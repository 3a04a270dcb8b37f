package dev.weir.sandbox.words;

import java.util.List;

/** A piece of writing, before any blog's format is put on it. */
public record Article(String title, String summary, List<String> tags, List<String> paragraphs) {
    public String plainText() {
        return String.join("\n\n", paragraphs);
    }
}
