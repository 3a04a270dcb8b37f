@param String title
@param String text
<div class="empty">
    <p><strong>${title}</strong></p>
    <p>${text}</p>
</div>
