package dev.weir.pages.shell;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.util.Map;

/** Fills the templates, which were compiled with the build and escape all that they are given. */
public final class Templates {
    private static final TemplateEngine ENGINE =
            TemplateEngine.createPrecompiled(null, ContentType.Html, null, "dev.weir.pages.templates");

    private Templates() {}

    /** The template, named without {@code .jte}, has the parameters {@code links} and {@code page}. */
    public static String fill(String template, Links links, Object page) {
        StringOutput markup = new StringOutput();
        ENGINE.render(template + ".jte", Map.<String, Object>of("links", links, "page", page), markup);
        return markup.toString();
    }
}
