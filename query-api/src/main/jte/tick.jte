@param boolean isAllowed
@if(isAllowed)
    <td><span class="yes" aria-hidden="true">✓</span><span class="unseen">Yes</span></td>
@else
    <td><span class="muted" aria-hidden="true">–</span><span class="unseen">No</span></td>
@endif
