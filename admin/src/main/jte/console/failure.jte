@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Words
@param String title
@param String cause
<h1>${title}</h1>
<p class="notice warning">${Words.sentence(cause)}</p>
<p><a href="${Place.OVERVIEW.path()}">Back to the overview</a></p>
