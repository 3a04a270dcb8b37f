package dev.weir.admin.console;

import dev.weir.pages.shell.Links;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.html.Html;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.net.URI;
import java.util.Map;

/** A page of the console, around its content. */
public record Screen(Place place, String body) {
    /** The admin port serves the assets of the public pages itself, since its process may lack that role. */
    public static final Links LINKS = new Links(URI.create(""));

    private static final Html POLICY =
            Html.STRICT.allowing("script-src", "'self'").allowing("connect-src", "'self'");
    private static final TemplateEngine ENGINE =
            TemplateEngine.createPrecompiled(null, ContentType.Html, null, "dev.weir.admin.templates");

    /** The template is named without its folder and {@code .jte}. */
    static Response show(int status, Place place, String template, Map<String, Object> parameters) {
        return POLICY.page(status, fill("frame", Map.of("page", new Screen(place, fill(template, parameters)))));
    }

    static Response show(Place place, Object page) {
        return show(200, place, Words.label(place), Map.of("page", page));
    }

    private static String fill(String template, Map<String, Object> parameters) {
        StringOutput markup = new StringOutput();
        ENGINE.render("console/" + template + ".jte", parameters, markup);
        return markup.toString();
    }
}
