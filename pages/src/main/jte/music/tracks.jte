@import dev.weir.pages.shell.Links
@import dev.weir.pages.music.TracksPage
@param Links links
@param TracksPage page
!{var heading = page.heading();}
@template.sites.bar(links = links, bar = page.bar())
<header class="lead">
    @if(heading.person() != null)
        @template.sites.face(person = heading.person())
    @elseif(heading.owner() != null)
        @template.sites.picture(seed = heading.title())
    @endif
    <div>
        @if(!heading.kicker().isEmpty())<p class="kicker">${heading.kicker()}</p>@endif
        <h1 dir="auto">${heading.title()}</h1>
        @if(!heading.text().isEmpty())<p class="typed muted" dir="auto">${heading.text()}</p>@endif
        @if(heading.owner() != null)<p>By <a href="${heading.owner().address()}"><bdi>${heading.owner().text()}</bdi></a></p>@endif
    </div>
    @template.sites.live(stream = page.tracks().stream())
</header>
@if(!page.periods().isEmpty())
    <nav class="pills spaced" aria-label="Period">
        @for(var period : page.periods())
            <a href="${period.address()}" aria-current="${period.text().equals(page.period()) ? "page" : null}">${period.text()}</a>
        @endfor
    </nav>
@endif
<div id="listing" data-live>
    @if(!page.tiles().isEmpty())
        <ul class="tiles" data-key="tiles">
            @for(var tile : page.tiles())
                <li data-key="${tile.link().address()}">
                    @if(tile.person() != null)
                        @template.sites.face(person = tile.person())
                    @else
                        @template.sites.picture(seed = tile.link().text())
                    @endif
                    <div class="names">
                        <a class="name" dir="auto" href="${tile.link().address()}">${tile.link().text()}</a>
                        <span>${tile.detail()}</span>
                    </div>
                </li>
            @endfor
        </ul>
    @endif
    @if(!page.tracks().items().isEmpty())
        @template.music.rows(tracks = page.tracks().items(), bar = page.bar(), isRanked = !page.periods().isEmpty())
    @elseif(page.tiles().isEmpty())
        @template.shell.empty(title = "Nothing to show", text = page.empty())
    @endif
    @template.sites.more(next = page.tracks().next(), text = "More")
</div>
@template.music.dock(links = links)
