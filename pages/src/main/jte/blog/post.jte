@import dev.weir.pages.shell.Links
@import dev.weir.pages.shell.Wording
@import dev.weir.pages.blog.PostPage
@import dev.weir.atproto.syntax.AtUri
@param Links links
@param PostPage page
!{var post = page.post();}
@template.sites.bar(links = links, bar = page.bar())
<article class="column essay">
    @if(!page.note().isEmpty())<p class="notice spaced">${page.note()}</p>@endif
    <header>
        <h1 dir="auto">${post.title()}</h1>
        @if(!post.summary().isEmpty())<p class="standfirst" dir="auto">${post.summary()}</p>@endif
        @template.blog.byline(post = post)
        @if(post.cover() != null)@template.sites.picture(address = post.cover(), seed = post.uri())@endif
    </header>
    @if(page.body().isEmpty())
        @template.shell.empty(title = "No text here", text = "This post's record holds no text that can be shown.")
    @else
        $unsafe{page.body()}
    @endif
    <footer>
        @template.blog.tags(tags = page.tags())
        <p class="row small muted">
            @for(var fact : post.facts())<span>${fact}</span>@endfor
            @if(page.original() != null)<a href="${page.original()}" rel="nofollow ugc noopener">Read it on its own site</a>@endif
            <a href="${links.page(AtUri.parse(post.uri()))}">See the record</a>
        </p>
        @if(page.previous() != null || page.next() != null)
            <nav class="neighbours" aria-label="In this publication">
                @if(page.previous() != null)<a rel="prev" href="${page.previous().address()}"><span>Earlier</span> <bdi>${page.previous().text()}</bdi></a>@endif
                @if(page.next() != null)<a rel="next" href="${page.next().address()}"><span>Later</span> <bdi>${page.next().text()}</bdi></a>@endif
            </nav>
        @endif
    </footer>
    @if(!page.comments().items().isEmpty())
        <div class="part"><h2>Comments</h2></div>
        <ol class="talk">
            @for(var comment : page.comments().items())
                <li>
                    @template.sites.face(person = comment.person())
                    <div>
                        <a class="who" href="${comment.profile()}"><bdi>${comment.person().name()}</bdi></a>
                        <span class="small muted">@if(comment.to() != null)to <bdi>${comment.to()}</bdi> · @endif<time datetime="${comment.time().toString()}">${Wording.day(comment.time())}</time></span>
                        @if(comment.warning() != null)
                            <details><summary>Warning: ${comment.warning()}</summary>$unsafe{comment.body()}</details>
                        @else
                            $unsafe{comment.body()}
                        @endif
                    </div>
                </li>
            @endfor
        </ol>
    @endif
    @template.sites.more(next = page.comments().next(), text = "Later comments")
</article>
