@import dev.weir.pages.definitions.ViewLine
@import dev.weir.pages.shell.Links
@import java.util.List
@param Links links
@param List<ViewLine> page
<div class="views">
  @for(ViewLine line : page)
    @if(line.destination() == null)
      <p dir="auto">${line.text()}</p>
    @elseif(line.isLink())
      <p class="views-link"><a href="${line.destination().address()}" rel="${line.destination().rel()}" dir="auto">${line.text()}</a> <span>${line.destination().host()}</span></p>
    @else
      <p dir="auto"><a href="${line.destination().address()}" rel="${line.destination().rel()}">${line.text()}</a></p>
    @endif
  @endfor
</div>
