@import dev.weir.atproto.syntax.AtUri
@import dev.weir.pages.fields.Fields
@import dev.weir.pages.shell.Links
@param Links links
@param AtUri page
<a class="outlink" href="${links.page(page)}">
    <strong>${page.collection() == null ? "Account" : Fields.kindOf(page.collection())}</strong>
    <small>${page.toString()}</small>
</a>
