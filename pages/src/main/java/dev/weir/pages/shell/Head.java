package dev.weir.pages.shell;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a page says of itself, to browsers, search engines and link previews. For one thread. */
public final class Head {
    private final String title;
    private final Set<String> styles = new LinkedHashSet<>(List.of("shell.css"));
    private final Set<String> scripts = new LinkedHashSet<>();
    private final List<Alternate> alternates = new ArrayList<>();
    private String description = "";
    private String kind = "website";
    private @Nullable String image;
    private @Nullable String canonical;
    private boolean isListed = true;

    /** The same content in another form, such as a feed. */
    public record Alternate(String mediaType, Link link) {}

    public Head(String title) {
        this.title = title;
    }

    /** Plain text. */
    public Head describedAs(String text) {
        description = text;
        return this;
    }

    /** An Open Graph type, such as {@code article}. */
    public Head ofKind(String type) {
        kind = type;
        return this;
    }

    public Head picturedBy(@Nullable String address) {
        image = address;
        return this;
    }

    /** Its lasting address. */
    public Head at(String link) {
        canonical = link;
        return this;
    }

    /** Asks search engines to leave it out. */
    public Head unlisted() {
        isListed = false;
        return this;
    }

    /** Adds stylesheets and modules, by their names as {@link Assets}. Only a page with a module may run scripts. */
    public Head using(String... assets) {
        for (String asset : assets) {
            (asset.endsWith(".js") ? scripts : styles).add(asset);
        }
        return this;
    }

    public Head alsoAs(String mediaType, Link link) {
        alternates.add(new Alternate(mediaType, link));
        return this;
    }

    public String title() {
        return title;
    }

    public String description() {
        return description;
    }

    public String kind() {
        return kind;
    }

    public @Nullable String image() {
        return image;
    }

    public @Nullable String canonical() {
        return canonical;
    }

    public boolean isListed() {
        return isListed;
    }

    public List<String> styles() {
        return List.copyOf(styles);
    }

    public List<String> scripts() {
        return List.copyOf(scripts);
    }

    public List<Alternate> alternates() {
        return List.copyOf(alternates);
    }
}
