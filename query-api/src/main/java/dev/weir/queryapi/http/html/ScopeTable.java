package dev.weir.queryapi.http.html;

import dev.weir.atproto.scopes.ScopeSummary;
import gg.jte.Content;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.TemplateOutput;
import gg.jte.output.StringOutput;

/** What scopes allow, as every page shows it that asks for them or has been given them. */
public record ScopeTable(ScopeSummary scopes) implements Content {
    private static final TemplateEngine ENGINE =
            TemplateEngine.createPrecompiled(null, ContentType.Html, null, "dev.weir.queryapi.http.html.templates");

    @Override
    public void writeTo(TemplateOutput output) {
        StringOutput markup = new StringOutput();
        ENGINE.render("scopes.jte", scopes, markup);
        output.writeContent(markup.toString());
    }
}
