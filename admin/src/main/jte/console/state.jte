@import dev.weir.admin.console.Tone
@import dev.weir.admin.console.Words
@param Tone tone
@param String text
<span class="state ${Words.label(tone)}">${text}</span>
