@import dev.weir.pages.fields.Sheet
@param Sheet.Picture picture
@param String role
@if(picture != null && picture.alt().isEmpty())
    <img class="${role}" src="${picture.address()}" alt="" loading="lazy">
@elseif(picture != null)
    <img class="${role}" src="${picture.address()}" alt="${picture.alt()}" loading="lazy">
@endif
