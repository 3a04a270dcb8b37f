@import dev.weir.pages.shell.Links
@import dev.weir.pages.shell.Wording
@import dev.weir.pages.music.TrackPage
@import dev.weir.atproto.syntax.AtUri
@param Links links
@param TrackPage page
!{var track = page.track();}
@template.sites.bar(links = links, bar = page.bar())
<article data-page-of="${track.link()}" data-seconds="${track.seconds()}">
    <header class="lead large">
        @template.sites.picture(address = track.cover(), seed = track.uri())
        <div>
            <p class="kicker">Track@if(!page.album().isEmpty()) · <bdi>${page.album()}</bdi>@endif · <time datetime="${page.time().toString()}">${Wording.day(page.time())}</time></p>
            <h1 dir="auto">${track.title()}</h1>
            <p>
                By <a href="${track.artist().address()}"><bdi>${track.artist().text()}</bdi></a>
                @for(int i = 0; i < page.featured().size(); i++)
                    ${i == 0 ? "with" : "and"} <a href="${page.featured().get(i).address()}"><bdi>${page.featured().get(i).text()}</bdi></a>
                @endfor
            </p>
            <div class="deeds" id="deeds" data-live>
                @if(track.audio() != null)
                    @template.music.play(track = track)
                @endif
                @template.music.like(track = track, bar = page.bar())
                <a class="small" href="${links.page(AtUri.parse(track.uri()))}">See the record</a>
            </div>
        </div>
    </header>
    @if(track.audio() == null)
        <p class="notice spaced">${track.isGated() ? "This track is for its artist's supporters, and cannot be played here." : "This track has no audio that can be played here."}</p>
    @elseif(track.seconds() > 0)
        <div class="timeline scripted" aria-hidden="true">
            <svg id="marks" data-live width="100%" height="56">
                <rect class="rail" y="42" width="100%" height="6" rx="3"></rect>
                <rect class="heard" y="42" width="0" height="6" rx="3"></rect>
                @for(var comment : page.comments().items())
                    <svg class="pin" x="${page.place(comment)}" data-key="${comment.uri()}" data-millis="${comment.millis()}">
                        <path d="M0 26v14"></path>
                        <circle cy="14" r="12"></circle>
                        <text y="18">${comment.person().initial()}</text>
                    </svg>
                @endfor
            </svg>
            <p class="caption" dir="auto"></p>
        </div>
    @endif
    @if(!page.description().isEmpty())
        <p class="typed spaced" dir="auto">${page.description()}</p>
    @endif
    <div class="part">
        <h2>Comments</h2>
        @template.sites.live(stream = page.stream(), other = page.comments().stream())
    </div>
    @if(page.bar().signIn() == null)
        <form class="field spaced scripted" data-comment-on="${track.uri()}" data-cid="${track.cid()}">
            <input name="text" required autocomplete="off" aria-label="Your comment" placeholder="Say something about this moment">
            <button class="primary">Comment</button>
        </form>
    @endif
    <div id="comments" data-live>
        @if(page.comments().items().isEmpty())
            @template.shell.empty(title = "No comments yet", text = "Each comment belongs to a moment of the track.")
        @else
            <ol class="talk">
                @for(var comment : page.comments().items())
                    <li data-key="${comment.uri()}" data-millis="${comment.millis()}">
                        @template.sites.face(person = comment.person())
                        <div>
                            <a class="who" href="${comment.profile()}"><bdi>${comment.person().name()}</bdi></a>
                            <a class="moment" href="${comment.link()}" aria-label="Play from ${Wording.length(comment.millis() / 1000)}">${Wording.length(comment.millis() / 1000)}</a>
                            @if(comment.warning() != null)
                                <details><summary>Warning: ${comment.warning()}</summary><p class="typed" dir="auto">${comment.text()}</p></details>
                            @else
                                <p class="typed said" dir="auto">${comment.text()}</p>
                            @endif
                        </div>
                    </li>
                @endfor
            </ol>
        @endif
        @template.sites.more(next = page.comments().next(), text = "Later comments")
    </div>
</article>
@template.music.dock(links = links, track = track.audio() == null ? null : track, start = page.start())
