@import dev.weir.pages.inlay.Piece
@import dev.weir.pages.shell.Wording
@import java.util.List
@param List<Piece> pieces
<%-- Line breaks stay inside comments: between two strings of one line, a break would show.
--%>@for(Piece piece : pieces)@if(piece instanceof Piece.Words words)${words.text()}<%--
--%>@elseif(piece instanceof Piece.Box box)<div class="${box.classes()}">@template.components.pieces(box.children())</div><%--
--%>@elseif(piece instanceof Piece.Line line && line.level() == 1)<h1 class="${line.classes()}" dir="auto">@template.components.pieces(line.children())</h1><%--
--%>@elseif(piece instanceof Piece.Line line && line.level() == 2)<h2 class="${line.classes()}" dir="auto">@template.components.pieces(line.children())</h2><%--
--%>@elseif(piece instanceof Piece.Line line)<div class="${line.classes()}" dir="auto">@template.components.pieces(line.children())</div><%--
--%>@elseif(piece instanceof Piece.Anchor link)<a class="${link.classes()}" href="${link.destination().address()}" rel="${link.destination().rel()}" aria-label="${link.label()}">@template.components.pieces(link.children())</a><%--
--%>@elseif(piece instanceof Piece.Time time)<time datetime="${time.instant().toString()}">${Wording.moment(time.instant())}</time><%--
--%>@elseif(piece instanceof Piece.Picture picture && picture.alt().isEmpty())<img class="${picture.classes()}" src="${picture.address()}" alt="" loading="lazy"><%--
--%>@elseif(piece instanceof Piece.Picture picture)<img class="${picture.classes()}" src="${picture.address()}" alt="${picture.alt()}" loading="lazy"><%--
--%>@elseif(piece instanceof Piece.Tab tab)<details name="${tab.group()}" open="${tab.isOpen()}"><summary>${tab.label()}</summary><div class="in-stack">@template.components.pieces(tab.children())</div></details><%--
--%>@elseif(piece instanceof Piece.Embed embed)<div class="in-embed">$unsafe{embed.html()}</div><%--
--%>@endif@endfor<%--
--%>