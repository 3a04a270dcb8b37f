@import dev.weir.pages.fields.Fields
@import dev.weir.pages.records.AccountPages
@import dev.weir.pages.shell.Links
@param Links links
@param AccountPages.Shelf page
<div class="column">
    <nav class="crumbs" aria-label="Where this collection is">
        <a href="${links.page(page.owner().did())}">${page.owner().address()}</a>
        <span>${page.collection().value()}</span>
    </nav>
    <div class="stack">
        <h1>${Fields.kindOf(page.collection())} records of <bdi>${page.owner().name()}</bdi></h1>
        @if(page.cards().isEmpty())
            @template.shell.empty(title = "Nothing to show", text = "This account has no records here that you can see.")
        @endif
        <div class="record-cards">
            @for(var card : page.cards())
                $unsafe{card}
            @endfor
        </div>
        @if(page.more() != null)
            <p><a class="button" href="${page.more()}" rel="next">Older records</a></p>
        @endif
    </div>
</div>
