@import dev.weir.oauth.pages.Frame
@import dev.weir.oauth.pages.Notice
@param Frame frame
@param Notice page
@template.layout(frame = frame, title = page.title(), content = @`
    <div class="tight">
        <h1>${page.title()}</h1>
        <p>${page.text()}</p>
    </div>
    @if(!page.links().isEmpty())
        <p class="row">
            @for(var link : page.links())
                <a class="${link.equals(page.links().get(0)) ? "button primary" : "button"}" href="${link.address()}">${link.text()}</a>
            @endfor
        </p>
    @endif
`)
