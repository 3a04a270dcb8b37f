@import dev.weir.pages.fields.Sheet
@import java.util.List
@param List<Sheet.Picture> pictures
@if(!pictures.isEmpty())
    <div class="pictures">
        @for(var picture : pictures)
            @template.parts.picture(picture = picture, role = "picture")
        @endfor
    </div>
@endif
