@import dev.weir.pages.fields.Sheet
@param Sheet page
!{var pictures = page.pictures();}
@if(!pictures.isEmpty())
    <div class="pictures">
        @for(var picture : pictures)
            @template.parts.picture(picture = picture, role = "picture")
        @endfor
    </div>
@endif
