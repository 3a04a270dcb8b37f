@import dev.weir.pages.music.Track
@import dev.weir.pages.shell.Links
@import dev.weir.pages.music.MusicSite
@param Links links
@param Track track = null
@param long start = 0
<section class="dock" aria-label="Player" hidden="${track == null}" data-site="${links.to(MusicSite.ROOT)}" data-api="${links.to("/xrpc/" + MusicSite.NAMESPACE)}">
    <button type="button" class="toggle scripted" aria-label="Play">
        @template.sites.icon(name = "start")
        @template.sites.icon(name = "pause")
    </button>
    <div class="names">
        <a class="name" dir="auto" href="${track == null ? null : track.link()}">${track == null ? "" : track.title()}</a>
        <span dir="auto">${track == null ? "" : track.artist().text()}</span>
    </div>
    <input class="scripted" type="range" min="0" max="0" value="0" step="any" aria-label="Position">
    <span class="figure scripted"></span>
    <audio controls preload="metadata" src="${track == null ? null : track.audio() + (start > 0 ? "#t=" + start : "")}"></audio>
</section>
<p class="toast" role="status"></p>
