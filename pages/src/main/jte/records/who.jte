@import dev.weir.pages.render.Person
@import dev.weir.pages.shell.Links
@param Links links
@param Person person
<a class="who" href="${links.page(person.did())}">
    @template.records.avatar(person = person)
    <span>
        <strong><bdi>${person.name()}</bdi></strong>
        @if(person.displayName() != null)
            <span class="muted">${person.address()}</span>
        @endif
    </span>
</a>
