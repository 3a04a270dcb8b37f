@import dev.weir.pages.inlay.Piece
@import dev.weir.pages.shell.Links
@import java.util.List
@param Links links
@param List<Piece> page
<div class="inlay">@template.components.pieces(page)</div>
