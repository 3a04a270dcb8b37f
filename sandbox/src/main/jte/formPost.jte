@import dev.weir.sandbox.consent.Pages
@param Pages.FormPost page
@template.layout(title = "Back to the app", content = @`
    <h1>Back to the app</h1>
    <form method="post" action="${page.address()}">
        @for(var field : page.fields().entrySet())
            <input type="hidden" name="${field.getKey()}" value="${field.getValue()}">
        @endfor
        <button class="primary" type="submit">Continue</button>
    </form>
    <script src="${Pages.SUBMITTER}"></script>
`)
