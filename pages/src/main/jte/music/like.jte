@import dev.weir.pages.music.Track
@import dev.weir.pages.sites.Bar
@import dev.weir.pages.shell.Wording
@param Track track
@param Bar bar
@if(bar.signIn() != null)
    <a class="like" href="${bar.signIn()}" aria-label="${Wording.count(track.likes(), "like")}. Sign in to like ${track.title()}">@template.sites.icon(name = "heart")<span>${track.likes()}</span></a>
@else
    <button type="button" class="like" aria-pressed="${String.valueOf(track.viewerLike() != null)}" aria-label="Like ${track.title()}: ${Wording.count(track.likes(), "like")}" data-uri="${track.uri()}" data-cid="${track.cid()}" data-like="${track.viewerLike()}">@template.sites.icon(name = "heart")<span>${track.likes()}</span></button>
@endif
