@import java.util.List
@import dev.weir.pages.music.Track
@import dev.weir.pages.sites.Bar
@import dev.weir.pages.shell.Wording
@param List<Track> tracks
@param Bar bar
@param boolean isRanked = false
<ol class="${isRanked ? "songs ranked" : "songs"}">
    @for(var track : tracks)
        <li data-key="${track.uri()}">
            <div class="sleeve">
                @template.sites.picture(address = track.warning() == null ? track.cover() : null, seed = track.uri())
                @if(track.audio() != null && track.warning() == null)
                    @template.music.play(track = track)
                @endif
            </div>
            <div class="names">
                <a class="name" dir="auto" href="${track.link()}">${track.title()}</a>
                <span>
                    <a href="${track.artist().address()}"><bdi>${track.artist().text()}</bdi></a>
                    @if(track.warning() != null)
                        <span class="flag">Warning: ${track.warning()}</span>
                    @elseif(track.audio() == null)
                        <span class="flag">${track.whySilent()}</span>
                    @endif
                </span>
            </div>
            <span class="figure">@if(track.seconds() > 0)${Wording.length(track.seconds())}@endif</span>
            <span class="figure">@template.sites.icon(name = "bubble")${track.comments()}<span class="unseen"> comments</span></span>
            @template.music.like(track = track, bar = bar)
        </li>
    @endfor
</ol>
