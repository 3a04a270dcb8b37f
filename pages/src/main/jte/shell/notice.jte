@import dev.weir.pages.shell.Links
@import dev.weir.pages.shell.Notice
@param Links links
@param Notice page
<div class="column">
    <div class="card stack">
        <div class="tight">
            <h1>${page.title()}</h1>
            <p>${page.text()}</p>
        </div>
        @if(!page.ways().isEmpty())
            <p class="row">
                @for(var way : page.ways())
                    <a class="${way.equals(page.ways().get(0)) ? "button primary" : "button"}" href="${way.address()}">${way.text()}</a>
                @endfor
            </p>
        @endif
    </div>
</div>
