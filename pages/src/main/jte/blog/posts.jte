@import dev.weir.pages.shell.Links
@import dev.weir.pages.blog.PostsPage
@param Links links
@param PostsPage page
@template.sites.bar(links = links, bar = page.bar())
<div class="column">
    <header class="lead">
        @if(page.person() != null)@template.sites.face(person = page.person())@endif
        <div>
            <h1 dir="auto">${page.title()}</h1>
            @if(!page.text().isEmpty())<p class="muted" dir="auto">${page.text()}</p>@endif
        </div>
        @if(page.feed() != null)
            <a class="subscribe" href="${page.feed()}">@template.sites.icon(name = "feed") Atom</a>
        @endif
    </header>
    @template.blog.tags(tags = page.tags())
    @if(page.posts().items().isEmpty())
        @template.shell.empty(title = "Nothing to show", text = page.empty())
    @else
        @template.blog.teasers(posts = page.posts().items())
    @endif
    @template.sites.more(next = page.posts().next(), text = "More")
</div>
