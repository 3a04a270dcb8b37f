@import dev.weir.pages.render.Person
@param Person person
@if(person.avatar() != null)
    <img class="portrait" src="${person.avatar()}" alt="" loading="lazy">
@else
    <span class="portrait" aria-hidden="true">${person.initial()}</span>
@endif
