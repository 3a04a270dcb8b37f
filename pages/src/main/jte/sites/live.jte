@param String stream
@param String other = null
@if(!stream.isEmpty())
    <button type="button" class="live scripted" aria-pressed="true" title="Keep this page up to date" data-stream="${stream}" data-other-stream="${other}">Live</button>
@endif
