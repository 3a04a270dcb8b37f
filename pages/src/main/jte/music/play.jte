@import dev.weir.pages.music.Track
@param Track track
<button type="button" class="play scripted" aria-label="Play ${track.title()}" data-audio="${track.audio()}" data-track="${track.link()}" data-title="${track.title()}" data-artist="${track.artist().text()}">
    @template.sites.icon(name = "start")
    @template.sites.icon(name = "pause")
</button>
