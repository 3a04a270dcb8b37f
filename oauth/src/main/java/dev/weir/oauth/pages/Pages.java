package dev.weir.oauth.pages;

import dev.weir.oauth.site.Site;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.html.Html;
import dev.weir.queryapi.http.html.Stylesheet;
import dev.weir.storage.StorageException;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Fills the templates, which were compiled with the build and escape all that they are given. */
public final class Pages {
    private final TemplateEngine engine =
            TemplateEngine.createPrecompiled(null, ContentType.Html, null, "dev.weir.oauth.templates");
    private final Site site;

    public Pages(Site site) {
        this.site = site;
    }

    /** Its form is answered with a redirect to the viewer's server, which may be anywhere. */
    public Response signIn(int status, SignInPage page) {
        return Html.STRICT
                .allowing("form-action", site.isSecure() ? "https:" : "https: http:")
                .page(status, render("signIn.jte", page));
    }

    public Response account(AccountPage page) {
        return Html.STRICT.page(200, render("account.jte", page));
    }

    public Response notice(int status, Notice page) {
        return Html.STRICT.page(status, render("notice.jte", page));
    }

    /** Shows a person as a page what a program would get as JSON. */
    public Response orNotice(Supplier<Response> work) {
        try {
            return work.get();
        } catch (HttpError e) {
            return problem(e.toResponse().status(), String.valueOf(e.getMessage()));
        } catch (StorageException e) {
            return problem(503, "The database did not answer. Try again in a moment");
        }
    }

    private Response problem(int status, String text) {
        return notice(status, new Notice("That did not work", text.endsWith(".") ? text : text + ".", List.of()));
    }

    private String render(String template, Record page) {
        StringOutput markup = new StringOutput();
        engine.render(
                template,
                Map.<String, Object>of(
                        "frame", new Frame(site.url().getAuthority(), site.link(Stylesheet.link())), "page", page),
                markup);
        return markup.toString();
    }
}
