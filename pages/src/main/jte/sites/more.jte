@param String next
@param String text
@if(next != null)
    <p class="onward"><a class="button" rel="next" href="${next}">${text}</a></p>
@endif
