@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Words
@param String typed = ""
@param String problem = ""
<form class="tight" action="${Place.WHY.path()}" role="search">
    <label for="subject">Why is a record there, or not?</label>
    <div class="field">
        <input id="subject" name="subject" type="text" value="${typed}" placeholder="at://…, a handle or a DID" required
               autocomplete="off" autocapitalize="none" spellcheck="false"
               aria-invalid="${problem.isEmpty() ? null : "true"}" aria-describedby="${problem.isEmpty() ? null : "problem"}">
        <button class="primary" type="submit">Ask why</button>
    </div>
    @if(!problem.isEmpty())
        <p class="problem" id="problem">${Words.sentence(problem)}</p>
    @endif
</form>
