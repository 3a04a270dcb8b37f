@import dev.weir.pages.fields.Sheet
@param Sheet page
!{var title = page.fields().title();}
@if(page.isPage() || !title.isEmpty() || !page.subtitle().isEmpty())
    <div class="titles">
        @if(page.isPage())
            <h1 class="${title.isEmpty() ? "unseen" : null}" dir="auto">${page.fields().heading()}</h1>
        @elseif(!title.isEmpty())
            <a class="title" href="${page.address()}" dir="auto">${title}</a>
        @endif
        @if(!page.subtitle().isEmpty())
            <p class="subtitle" dir="auto">${page.subtitle()}</p>
        @endif
    </div>
@endif
