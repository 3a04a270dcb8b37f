@import dev.weir.pages.render.Person
@param Person person
@if(person.avatar() == null)
    <span class="face" aria-hidden="true">${person.initial()}</span>
@else
    <img class="face" src="${person.avatar()}" alt="" loading="lazy">
@endif
