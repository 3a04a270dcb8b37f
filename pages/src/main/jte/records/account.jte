@import dev.weir.pages.fields.Fields
@import dev.weir.pages.records.AccountPages
@import dev.weir.pages.shell.Links
@param Links links
@param AccountPages.Overview page
<div class="column stack">
    <div class="account-head">
        @template.records.avatar(person = page.person())
        <div>
            <h1 dir="auto">${page.person().name()}</h1>
            @if(page.person().displayName() != null)
                <p class="muted">${page.person().address()}</p>
            @endif
            <p class="muted small"><code>${page.person().did().value()}</code></p>
        </div>
    </div>
    @if(!page.bio().isEmpty())
        <p dir="auto">${page.bio()}</p>
    @endif
    @for(var shelf : page.shelves())
        <section class="record-cards">
            <div class="shelf-head">
                <h2>${Fields.kindOf(shelf.collection())}</h2>
                <a href="${links.page(shelf.uri())}">All of ${shelf.collection().value()}</a>
            </div>
            @for(var card : shelf.cards())
                $unsafe{card}
            @endfor
        </section>
    @endfor
    <section id="others" class="tight">
        @if(page.problem() != null)
            <p class="notice">${page.problem()}</p>
        @elseif(page.others() == null)
            <p><a href="${links.page(page.person().did())}?collections=all#others" rel="nofollow">Ask its server what else it has</a></p>
        @elseif(page.others().isEmpty())
            @template.shell.empty(title = page.shelves().isEmpty() ? "Nothing to show" : "That is all", text = "Its server lists no other collection.")
        @else
            <h2>On its own server</h2>
            <ul class="collections">
                @for(var other : page.others())
                    <li><a href="${other.address()}" rel="nofollow">${other.text()}</a></li>
                @endfor
            </ul>
        @endif
    </section>
</div>
